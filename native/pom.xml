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

  <artifactId>fhekernel-native</artifactId>
  <description>Microsoft SEAL and the C++ that kernels share, with their headers.</description>

  <properties>
    <!-- The prefix of an installed SEAL, to use in place of building one. -->
    <seal.prefix></seal.prefix>
    <native.output>${project.build.outputDirectory}/dev/fhekernel/seal/${native.platform}</native.output>
    <module.name>dev.fhekernel.seal</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>build-library</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>cmake</executable>
              <arguments>
                <argument>-DCACHE_DIR=${seal.cache}</argument>
                <argument>-DSEAL_PREFIX=${seal.prefix}</argument>
                <argument>-DCALLER_DIR=${session.executionRootDirectory}</argument>
                <argument>-DBUILD_DIR=${project.build.directory}/cmake</argument>
                <argument>-DOUTPUT=${native.output}</argument>
                <argument>-P</argument>
                <argument>build.cmake</argument>
              </arguments>
            </configuration>
          </execution>
          <execution>
            <id>test-library</id>
            <phase>test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <executable>ctest</executable>
              <workingDirectory>${project.build.directory}/cmake</workingDirectory>
              <arguments>
                <argument>--output-on-failure</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.bytedeco</groupId>
        <artifactId>javacpp</artifactId>
        <version>${javacpp.version}</version>
        <executions>
          <execution>
            <phase>process-classes</phase>
            <goals>
              <goal>build</goal>
            </goals>
            <configuration>
              <classOrPackageName>dev.fhekernel.seal.Seal</classOrPackageName>
              <includePath>${project.basedir}/src/main/cpp</includePath>
              <linkPath>${native.output}</linkPath>
              <!-- The library is found beside the binding, not by a path of the build machine. -->
              <propertyKeysAndValues>
                <property>
                  <name>platform.linkpath.prefix2</name>
                  <value>-L</value>
                </property>
              </propertyKeysAndValues>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
