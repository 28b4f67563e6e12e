<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.fhekernel</groupId>
    <artifactId>fhekernel-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>fhekernel-runtime-seal-jni</artifactId>
  <description>What generated kernels need at run time.</description>

  <properties>
    <module.name>dev.fhekernel.runtime</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.fhekernel</groupId>
      <artifactId>fhekernel-annotations</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.fhekernel</groupId>
      <artifactId>fhekernel-native</artifactId>
    </dependency>
  </dependencies>
</project>
