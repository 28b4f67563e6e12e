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

  <artifactId>fhekernel-processor</artifactId>
  <description>The annotation processor: from a Java method to SEAL C++ and its bindings.</description>

  <properties>
    <maven.compiler.proc>none</maven.compiler.proc>
    <module.name>dev.fhekernel.processor</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.fhekernel</groupId>
      <artifactId>fhekernel-runtime-seal-jni</artifactId>
    </dependency>
    <dependency>
      <groupId>com.palantir.javapoet</groupId>
      <artifactId>javapoet</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.testing.compile</groupId>
      <artifactId>compile-testing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
