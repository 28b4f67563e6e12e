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

  <artifactId>fhekernel-benchmarks-jmh</artifactId>
  <description>The benchmark suite, its baselines, and the calibration of prices.</description>

  <properties>
    <module.name>dev.fhekernel.benchmarks</module.name>
    <maven.install.skip>true</maven.install.skip>
    <native.kit>${project.basedir}/../native/target/classes/dev/fhekernel/seal/${native.platform}</native.kit>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.fhekernel</groupId>
      <artifactId>fhekernel-processor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The suite compiles these at each setting, and a kernel's helpers must be source. -->
      <resource>
        <directory>src/main/java</directory>
        <includes>
          <include>dev/fhekernel/benchmarks/kernels/*.java</include>
        </includes>
        <targetPath>sources</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>-Xlint:-processing</arg>
          </compilerArgs>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>class-path</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <overWriteSnapshots>true</overWriteSnapshots>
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
              <classOrPackageName>dev.fhekernel.benchmarks.seal.Baselines</classOrPackageName>
              <includePath>${project.basedir}/src/main/cpp</includePath>
              <linkPath>${native.kit}</linkPath>
              <compilerOptions>
                <option>-std=c++17</option>
                <option>-isystem</option>
                <option>${native.kit}/include</option>
              </compilerOptions>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
