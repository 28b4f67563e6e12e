<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.fhekernel</groupId>
    <artifactId>fhekernel-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>fhekernel-end-to-end</artifactId>
  <description>Tests that use kernels as an application does, on real SEAL.</description>

  <properties>
    <module.name>dev.fhekernel.endtoend</module.name>
    <maven.install.skip>true</maven.install.skip>
    <maven.test.skip>${skipTests}</maven.test.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
  <!-- The sanitizer's runtime, for native/test-sanitized. -->
    <preload></preload>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.fhekernel</groupId>
      <artifactId>fhekernel-processor</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-generator-annprocess</artifactId>
      <version>${jmh.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>-Xlint:-processing</arg>
            <arg>-Afhekernel.quiet</arg>
            <arg>-Afhekernel.plans=${project.basedir}/src/test/plans</arg>
          </compilerArgs>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>dev.fhekernel</groupId>
              <artifactId>fhekernel-processor</artifactId>
              <version>${project.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <checkout>${project.basedir}/../..</checkout>
            <seal.installed>${seal.cache}/seal-4.1.2</seal.installed>
            <maven.repo.local>${settings.localRepository}</maven.repo.local>
          </systemPropertyVariables>
          <environmentVariables>
            <LD_PRELOAD>${preload}</LD_PRELOAD>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
