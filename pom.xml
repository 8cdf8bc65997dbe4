<?xml version="1.0" encoding="UTF-8"?>
<!--
  mvn -Dquick package    target/ankh.jar, target/lib and the Python wheel, as the launcher builds them on first use
  mvn install            also the tests, the archive, and the library jar with its sources and Javadoc
  ./run-tests            everything that CI checks
-->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.ankh</groupId>
  <artifactId>ankh</artifactId>
  <!-- The one source of the version. Tests hold its copies in CITATION.cff and examples/library to it. -->
  <version>1.1.0</version>
  <name>ANKH</name>
  <description>Distributed electrostatics for molecular dynamics by interpolated Ewald summation.</description>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- Not maven.compiler.release, which hides the superclasses of the incubating Vector API. -->
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <!-- MPJ Express has no Maven artifact. mpi-launch/setup-mpj provides it here; users of the library need none. -->
    <mpj.home>${project.build.directory}/mpj</mpj.home>
    <mpj.jar>${mpj.home}/lib/mpj.jar</mpj.jar>
    <!-- Extra JVM flags for the tests, such as a forced vector width. -->
    <test.flags/>
    <slf4j.version>2.0.20</slf4j.version>
    <surefire.version>3.5.6</surefire.version>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <exclusions>
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
      <version>1.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>

    <!-- For the command line alone. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.23.0</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
      <optional>true</optional>
    </dependency>

    <!-- For bzip2. Last on the class path, so that other inputs never open it. -->
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>ankh</finalName>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>${surefire.version}</version>
          <configuration>
            <argLine>--add-modules=jdk.incubator.vector -XX:+UseParallelGC ${test.flags}</argLine>
            <additionalClasspathElements>${mpj.jar}</additionalClasspathElements>
            <excludes>**/*$*,**/jmh_generated/**</excludes>
          </configuration>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <includes>
                <include>src/*/java/**/*.java</include>
                <include>examples/*/src/**/*.java</include>
              </includes>
              <palantirJavaFormat>
                <version>2.103.0</version>
              </palantirJavaFormat>
            </java>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-checkstyle-plugin</artifactId>
          <version>3.6.0</version>
          <configuration>
            <configLocation>conf/checkstyle.xml</configLocation>
            <sourceDirectories>src/main/java,src/test/java,src/bench/java,src/generator/java,src/packaging/java</sourceDirectories>
            <includeResources>false</includeResources>
            <includeTestResources>false</includeTestResources>
          </configuration>
          <dependencies>
            <dependency>
              <groupId>com.puppycrawl.tools</groupId>
              <artifactId>checkstyle</artifactId>
              <version>12.3.1</version>
            </dependency>
          </dependencies>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>mpj</id>
            <phase>initialize</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <exec executable="${project.basedir}/mpi-launch/setup-mpj" failonerror="true">
                  <arg file="${mpj.home}"/>
                </exec>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>kernels</id>
            <phase>generate-sources</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <mkdir dir="${project.build.directory}/generator"/>
                <javac srcdir="src/generator/java" destdir="${project.build.directory}/generator" encoding="UTF-8"
                       fork="true" executable="${java.home}/bin/javac" release="17" includeantruntime="false"/>
                <java classname="org.ankh.generator.Generator" classpath="${project.build.directory}/generator"
                      fork="true" failonerror="true">
                  <arg file="src/generator/kernels"/>
                  <arg file="${project.build.directory}/generated-sources/kernels"/>
                </java>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>libraries</id>
            <phase>prepare-package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <sync todir="${project.build.directory}/lib">
                  <mappedresources>
                    <restrict><path refid="maven.runtime.classpath"/><name name="*.jar"/></restrict>
                    <flattenmapper/>
                  </mappedresources>
                </sync>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>module-and-wheel</id>
            <phase>package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <ant antfile="src/packaging/build.xml" target="wheel" inheritall="false">
                  <property name="version" value="${project.version}"/>
                  <property name="target" value="${project.build.directory}"/>
                  <property name="mpj.home" value="${mpj.home}"/>
                  <property name="plugin.path" refid="maven.plugin.classpath"/>
                </ant>
              </target>
            </configuration>
          </execution>
        </executions>
        <!-- Only for the licence texts in them, which the bundled jars lack. -->
        <dependencies>
          <dependency>
            <groupId>com.github.wendykierp</groupId>
            <artifactId>JTransforms</artifactId>
            <version>3.2</version>
            <classifier>sources</classifier>
            <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
          </dependency>
          <dependency>
            <groupId>org.visnow</groupId>
            <artifactId>JLargeArrays</artifactId>
            <version>1.7</version>
            <classifier>sources</classifier>
            <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
          </dependency>
          <dependency>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>license-maven-plugin</artifactId>
            <version>2.7.1</version>
            <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
          </dependency>
        </dependencies>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <!-- The module path reaches MPJ without a dependency that would leak into the installed POM. -->
          <compilerArgs>
            <arg>--module-path=${mpj.jar}</arg>
            <arg>--add-modules=jdk.incubator.vector,mpj</arg>
            <arg>-Xlint:-options</arg>
            <!-- Plain StringBuilder code starts faster than invokedynamic does. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/main/java</root>
                <root>${project.build.directory}/generated-sources/kernels</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <archive>
            <manifest>
              <mainClass>org.ankh.launch.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <!-- Lets Main load the vector module without the incubator warning. -->
              <Add-Exports>java.base/jdk.internal.module</Add-Exports>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>quick</id>
      <activation>
        <property><name>quick</name></property>
      </activation>
      <properties>
        <maven.test.skip>true</maven.test.skip>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>default-test</id>
                <phase>none</phase>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>full</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <version>5.14.5</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.junit.platform</groupId>
          <artifactId>junit-platform-launcher</artifactId>
          <version>1.14.5</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.assertj</groupId>
          <artifactId>assertj-core</artifactId>
          <version>3.27.7</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>net.jqwik</groupId>
          <artifactId>jqwik</artifactId>
          <version>1.9.3</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.tngtech.archunit</groupId>
          <artifactId>archunit</artifactId>
          <version>1.5.1</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.openjdk.jmh</groupId>
          <artifactId>jmh-core</artifactId>
          <version>${jmh.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compileSourceRoots>
                    <root>${project.basedir}/src/test/java</root>
                    <root>${project.basedir}/src/bench/java</root>
                    <root>${project.basedir}/src/generator/java</root>
                    <root>${project.build.directory}/generated-test-sources/kernels</root>
                  </compileSourceRoots>
                  <annotationProcessorPaths>
                    <path>
                      <groupId>org.openjdk.jmh</groupId>
                      <artifactId>jmh-generator-annprocess</artifactId>
                      <version>${jmh.version}</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <!-- The kernels of the pair terms that only the tests have. -->
                <id>test-kernels</id>
                <phase>generate-test-sources</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target xmlns:if="ant:if">
                    <available property="has.test.terms" file="src/test/kernels/terms.txt"/>
                    <java classname="org.ankh.generator.Generator" classpath="${project.build.directory}/generator"
                          fork="true" failonerror="true" if:set="has.test.terms">
                      <arg file="src/generator/kernels"/>
                      <arg file="${project.build.directory}/generated-test-sources/kernels"/>
                      <arg file="src/test/kernels/terms.txt"/>
                    </java>
                  </target>
                </configuration>
              </execution>
              <execution>
                <!-- Lets the benchmarks run without Maven: java @target/bench.args CLASS -->
                <id>bench-arguments</id>
                <phase>test-compile</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <echo file="${project.build.directory}/bench.args" encoding="UTF-8"
                          message="--add-modules=jdk.incubator.vector -cp &quot;${toString:maven.test.classpath}:${mpj.jar}&quot;"/>
                  </target>
                </configuration>
              </execution>
              <execution>
                <id>archive</id>
                <phase>package</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <ant antfile="src/packaging/build.xml" target="archive" inheritall="false">
                      <property name="version" value="${project.version}"/>
                      <property name="target" value="${project.build.directory}"/>
                      <property name="mpj.home" value="${mpj.home}"/>
                    </ant>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.4.0</version>
            <executions>
              <execution>
                <goals><goal>jar-no-fork</goal></goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.12.0</version>
            <configuration>
              <!-- The public API. Other types are public only so that the packages can reach each other. -->
              <sourceFileIncludes>
                <include>org/ankh/solver/*.java</include>
                <include>org/ankh/comm/Communicator.java</include>
                <include>org/ankh/comm/MpjCommunicator.java</include>
              </sourceFileIncludes>
              <legacyMode>true</legacyMode>
              <additionalOptions>
                <option>--source-path '${project.build.sourceDirectory}:${project.build.directory}/generated-sources/kernels'</option>
                <option>--module-path '${mpj.jar}' --add-modules jdk.incubator.vector,mpj</option>
              </additionalOptions>
              <doclint>all,-missing</doclint>
              <detectOfflineLinks>false</detectOfflineLinks>
              <quiet>true</quiet>
            </configuration>
            <executions>
              <execution>
                <goals><goal>jar</goal></goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <version>${surefire.version}</version>
            <configuration>
              <argLine>--add-modules=jdk.incubator.vector ${test.flags}</argLine>
              <useModulePath>false</useModulePath>
              <additionalClasspathElements>${mpj.jar}</additionalClasspathElements>
              <systemPropertyVariables>
                <ankh.version>${project.version}</ankh.version>
              </systemPropertyVariables>
            </configuration>
            <executions>
              <execution>
                <goals><goal>integration-test</goal><goal>verify</goal></goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <!-- javac always warns of the incubating module, which rules out -Werror: run-tests fails on any other warning. -->
      <id>lint</id>
      <build>
        <directory>${project.basedir}/target/lint</directory>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <fork>true</fork>
              <compilerArgs combine.children="append">
                <arg>-Xlint:all,-processing</arg>
                <arg>-Xmaxwarns</arg>
                <arg>1000</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xplugin:ErrorProne -XepAllErrorsAsWarnings -XepExcludedPaths:.*/generated-sources/.* -XepOpt:NullAway:AnnotatedPackages=org.ankh -Xep:ArrayRecordComponent:OFF -Xep:EnumOrdinal:OFF -Xep:MissingSummary:OFF -Xep:ThreadPriorityCheck:OFF</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.main=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.model=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.parser=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.processing=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.tree=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.comp=ALL-UNNAMED</arg>
                <arg>-J-XX:TieredStopAtLevel=1</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
