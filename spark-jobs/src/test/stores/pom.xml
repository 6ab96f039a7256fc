<?xml version="1.0" encoding="UTF-8"?>
<!-- What an installation adds to Spark to reach each store, one profile for each. The tests fetch them. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.github.tlmapu</groupId>
  <artifactId>store-connectors</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <profiles>
    <profile>
      <id>postgresql</id>
      <dependencies>
        <dependency><groupId>org.postgresql</groupId><artifactId>postgresql</artifactId><version>42.7.15</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>hive</id>
      <dependencies>
        <dependency><groupId>org.apache.spark</groupId><artifactId>spark-hive_2.13</artifactId><version>4.3.0</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>yarn</id>
      <dependencies>
        <dependency><groupId>org.apache.spark</groupId><artifactId>spark-yarn_2.13</artifactId><version>4.3.0</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>iceberg</id>
      <dependencies>
        <dependency><groupId>org.apache.iceberg</groupId><artifactId>iceberg-spark-runtime-3.5_2.12</artifactId><version>1.12.0</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>delta</id>
      <dependencies>
        <dependency>
          <groupId>io.delta</groupId><artifactId>delta-spark_4.3_2.13</artifactId><version>4.5.0</version>
          <!-- A table in a folder needs no Unity Catalog. -->
          <exclusions><exclusion><groupId>io.unitycatalog</groupId><artifactId>*</artifactId></exclusion></exclusions>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>s3a</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId><artifactId>hadoop-aws</artifactId><version>3.5.0</version>
          <exclusions><exclusion><groupId>software.amazon.awssdk</groupId><artifactId>bundle</artifactId></exclusion></exclusions>
        </dependency>
        <dependency><groupId>software.amazon.awssdk</groupId><artifactId>s3-transfer-manager</artifactId><version>2.59.7</version></dependency>
        <dependency><groupId>software.amazon.awssdk</groupId><artifactId>apache-client</artifactId><version>2.59.7</version></dependency>
        <dependency><groupId>software.amazon.awssdk</groupId><artifactId>netty-nio-client</artifactId><version>2.59.7</version></dependency>
        <dependency><groupId>software.amazon.awssdk</groupId><artifactId>kms</artifactId><version>2.59.7</version></dependency>
        <dependency><groupId>software.amazon.awssdk</groupId><artifactId>sts</artifactId><version>2.59.7</version></dependency>
      </dependencies>
    </profile>
  </profiles>

  <build>
    <plugins>
      <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
    </plugins>
  </build>
</project>
