<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.tlmapu</groupId>
    <artifactId>tlma-pu-parent</artifactId>
    <version>1.3.0</version>
  </parent>
  <artifactId>tlma-pu</artifactId>
  <name>tlma-pu</name>

  <properties>
    <test.jvm>-Xmx3g @../conf/java-options -Dlog4j2.configurationFile=../conf/log4j2.properties</test.jvm>
    <!-- Verifying and optimising classes would take much of the tests' time, so only the numerical loops are optimised. -->
    <quick.jvm>-XX:+UseSerialGC -Xms1g -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote -XX:-DisplayVMOutput -XX:CompilerDirectivesFile=src/test/jit-directives.json</quick.jvm>
    <mutation.classes>io.github.tlmapu.internal.learn.*,io.github.tlmapu.internal.model.*</mutation.classes>
    <internal>io.github.tlmapu.internal.shaded</internal>
  </properties>

  <dependencies>
    <dependency><groupId>io.github.tlmapu</groupId><artifactId>tlma-pu-scorer</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.github.tlmapu</groupId><artifactId>tlma-pu-engine</artifactId><version>${project.version}</version></dependency>

    <!-- Left to spark-mllib, Maven picks a Scala library older than Spark needs. -->
    <dependency><groupId>org.scala-lang</groupId><artifactId>scala-library</artifactId><version>${scala.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-core_2.13</artifactId><version>${spark.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-sql_2.13</artifactId><version>${spark.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-mllib_2.13</artifactId><version>${spark.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.scalanlp</groupId><artifactId>breeze_2.13</artifactId><version>${breeze.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-client-api</artifactId><version>${hadoop.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-math3</artifactId><version>${math.version}</version><scope>provided</scope></dependency>

    <!-- Shaded. Jackson comes with Spark too, but scoring without Spark needs its own. -->
    <dependency><groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>4.7.7</version></dependency>
    <dependency><groupId>com.github.jsqlparser</groupId><artifactId>jsqlparser</artifactId><version>5.4</version></dependency>
    <dependency><groupId>com.typesafe</groupId><artifactId>config</artifactId><version>1.4.10</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId><version>${jackson.version}</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-core</artifactId><version>${jackson.version}</version></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-annotations</artifactId><version>2.21</version></dependency>
    <!-- Shaded too, as the reader of archives needs newer Commons libraries than Spark 3.5 has. -->
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-compress</artifactId><version>${compress.version}</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-lang3</artifactId><version>3.20.0</version></dependency>
    <dependency><groupId>commons-io</groupId><artifactId>commons-io</artifactId><version>2.22.0</version></dependency>
    <dependency><groupId>commons-codec</groupId><artifactId>commons-codec</artifactId><version>1.22.0</version></dependency>

    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-client-minicluster</artifactId><version>${hadoop.version}</version><scope>test</scope></dependency>
    <!-- The engines that exports are run in. JPMML's evaluator is under the AGPL, and must stay in tests. -->
    <dependency>
      <groupId>org.jpmml</groupId>
      <artifactId>pmml-evaluator-metro</artifactId>
      <version>1.7.7</version>
      <scope>test</scope>
      <exclusions><exclusion><groupId>com.fasterxml.jackson.core</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.jpmml</groupId>
      <artifactId>pmml-model</artifactId>
      <version>1.7.7</version>
      <scope>test</scope>
      <!-- Its range of versions would otherwise choose the one that we ship. -->
      <exclusions><exclusion><groupId>com.fasterxml.jackson.core</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
      <version>1.5.6.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.53.4.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-generator-annprocess</artifactId>
      <version>1.37</version>
      <scope>test</scope>
    </dependency>
    <!-- For the mini YARN cluster. -->
    <dependency><groupId>org.bouncycastle</groupId><artifactId>bcpkix-jdk18on</artifactId><version>1.87</version><scope>test</scope></dependency>
    <dependency><groupId>org.postgresql</groupId><artifactId>postgresql</artifactId><version>42.7.15</version><scope>test</scope></dependency>
    <dependency><groupId>com.h2database</groupId><artifactId>h2</artifactId><version>2.3.232</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <finalName>tlma-pu</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>${test.jvm} ${quick.jvm} @{coverage.agent}</argLine>
          <environmentVariables><SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP></environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>${test.jvm}</argLine>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <environmentVariables><SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP></environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <forceCreation>true</forceCreation>
          <archive><manifest><mainClass>io.github.tlmapu.cli.Main</mainClass></manifest></archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals><goal>shade</goal></goals>
            <configuration>
              <relocations>
                <relocation><pattern>net.sf.jsqlparser</pattern><shadedPattern>${internal}.jsqlparser</shadedPattern></relocation>
                <relocation><pattern>com.epam.parso</pattern><shadedPattern>${internal}.parso</shadedPattern></relocation>
                <relocation><pattern>picocli</pattern><shadedPattern>${internal}.picocli</shadedPattern></relocation>
                <relocation><pattern>com.typesafe.config</pattern><shadedPattern>${internal}.config</shadedPattern></relocation>
                <relocation><pattern>com.fasterxml.jackson</pattern><shadedPattern>${internal}.jackson</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.compress</pattern><shadedPattern>${internal}.compress</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.io</pattern><shadedPattern>${internal}.io</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.lang3</pattern><shadedPattern>${internal}.lang3</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.codec</pattern><shadedPattern>${internal}.codec</shadedPattern></relocation>
              </relocations>
              <!-- Each library has a notice of one of these names, and only the first would be kept. -->
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/NOTICE</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/NOTICE.txt</resource></transformer>
              </transformers>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/services/com.*</exclude>
                    <exclude>rr/**</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>**/module-info.class</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <sourcepath>${basedir}/src/main/java;${basedir}/scorer/src/main/java</sourcepath>
          <sourceFileIncludes>
            <include>**/tlmapu/ml/*.java</include>
            <include>**/tlmapu/scoring/*.java</include>
            <include>**/tlmapu/cli/*.java</include>
          </sourceFileIncludes>
          <show>public</show>
          <doclint>all,-missing</doclint>
          <detectJavaApiLink>false</detectJavaApiLink>
          <detectOfflineLinks>false</detectOfflineLinks>
          <quiet>true</quiet>
        </configuration>
        <executions>
          <execution><goals><goal>jar</goal></goals></execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <descriptors><descriptor>src/assembly/release.xml</descriptor></descriptors>
              <finalName>tlma-pu-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
          <execution>
            <id>sources</id>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration><descriptors><descriptor>src/assembly/sources.xml</descriptor></descriptors></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- With maven.test.skip, the tests' helpers are not built and so cannot be asked for. -->
    <profile>
      <id>test-helpers</id>
      <activation><property><name>!maven.test.skip</name></property></activation>
      <dependencies>
        <dependency><groupId>io.github.tlmapu</groupId><artifactId>tlma-pu-scorer</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
        <dependency><groupId>io.github.tlmapu</groupId><artifactId>tlma-pu-engine</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
      </dependencies>
    </profile>

    <!-- Unless tests are named, the golden ones run again on the other kernel. -->
    <profile>
      <id>both-kernels</id>
      <activation><property><name>!test</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>scalar-kernel</id>
                <goals><goal>test</goal></goals>
                <configuration>
                  <test>GoldenWithoutSparkTest</test>
              <forkCount>1</forkCount>
                  <reportNameSuffix>scalar</reportNameSuffix>
                  <systemPropertyVariables><tlmapu.kernel>scalar</tlmapu.kernel></systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Line and branch coverage of all three modules, in target/site/jacoco. -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>report</id>
                <phase>test</phase>
                <goals><goal>report-aggregate</goal></goals>
                <configuration>
                  <includeCurrentProject>true</includeCurrentProject>
                  <outputDirectory>${project.build.directory}/site/jacoco</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Mutants of the fits and the model, against the tests that need no Spark, in target/pit-reports. -->
    <profile>
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.22.1</version>
            <dependencies>
              <dependency><groupId>org.pitest</groupId><artifactId>pitest-junit5-plugin</artifactId><version>1.2.3</version></dependency>
            </dependencies>
            <configuration>
              <crossModule>true</crossModule>
              <targetClasses>${mutation.classes}</targetClasses>
              <targetTests>io.github.tlmapu.internal.learn.*Test,io.github.tlmapu.internal.model.*Test</targetTests>
              <parseSurefireArgLine>false</parseSurefireArgLine>
              <jvmArgs><jvmArg>-Xmx1g</jvmArg><jvmArg>-XX:+UseSerialGC</jvmArg><jvmArg>-XX:TieredStopAtLevel=1</jvmArg></jvmArgs>
              <outputFormats>HTML,CSV</outputFormats>
              <timeoutConstant>1500</timeoutConstant>
            </configuration>
            <executions>
              <execution><phase>process-test-classes</phase><goals><goal>mutationCoverage</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The jar on standalone clusters of Spark 4.3 and 3.5, with HDFS, all on loopback. -->
    <profile>
      <id>cluster</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>cluster</id>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
                <configuration><includes><include>**/cluster/*IT.java</include></includes></configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- PostgreSQL, a Hive metastore, Iceberg and an S3 store, all on loopback. -->
    <profile>
      <id>stores</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>stores</id>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
                <configuration><includes><include>**/stores/*IT.java</include></includes></configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The reports in headless Chromium. -->
    <profile>
      <id>browser</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>browser</id>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
                <configuration><includes><include>**/report/*IT.java</include></includes></configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Damaged files, in a heap that a runaway reader would fill; and thousands of cases of the agreement test. -->
    <profile>
      <id>fuzz</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>fuzz</id>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
                <configuration>
                  <includes><include>**/fuzz/*IT.java</include></includes>
                  <argLine>${test.jvm} -Xmx256m</argLine>
                </configuration>
              </execution>
              <execution>
                <id>agreement</id>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
                <configuration><includes><include>**/agreement/*IT.java</include></includes></configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
