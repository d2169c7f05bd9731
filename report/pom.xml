<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.kreach</groupId>
    <artifactId>kreach-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kreach-report</artifactId>
  <description>The figures of a run, and the HTML page that draws them.</description>

  <dependencies>
    <dependency>
      <groupId>org.kreach</groupId>
      <artifactId>kreach-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.kreach</groupId>
      <artifactId>kreach-control</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>echarts</artifactId>
      <version>5.3.1</version>
      <scope>runtime</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
