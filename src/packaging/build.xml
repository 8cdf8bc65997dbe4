<?xml version="1.0" encoding="UTF-8"?>
<!-- What "mvn package" makes of the jars. Maven sets version, target and mpj.home. -->
<project name="packaging" basedir="../..">
  <property name="licenses" location="${target}/licenses"/>

  <!-- The texts come from the libraries' own jars, and from the artifacts that pom.xml adds to this plugin. -->
  <target name="licenses">
    <delete dir="${licenses}"/>
    <copy file="src/packaging/THIRD-PARTY.txt" todir="${licenses}"/>
    <license-text from="META-INF/licenses/apache_v2/license.txt" to="Apache-2.0.txt"/>
    <license-text from="META-INF/licenses/lgpl_v2_1/license.txt" to="LGPL-2.1.txt"/>
    <license-header from="org/jtransforms/fft/DoubleFFT_1D.java" to="JTransforms.txt"/>
    <license-header from="org/visnow/jlargearrays/LargeArray.java" to="JLargeArrays.txt"/>
    <own-notices dir="${target}/lib" jar="commons-codec"/>
    <own-notices dir="${target}/lib" jar="commons-compress"/>
    <own-notices dir="${target}/lib" jar="commons-io"/>
    <own-notices dir="${target}/lib" jar="commons-lang3"/>
    <own-notices dir="${target}/lib" jar="commons-numbers-core"/>
    <own-notices dir="${target}/lib" jar="commons-numbers-fraction"/>
    <own-notices dir="${target}/lib" jar="commons-numbers-gamma"/>
    <own-notices dir="${target}/lib" jar="jackson-core"/>
    <own-notices dir="${target}/lib" jar="slf4j-api"/>
    <own-notices dir="${target}/lib" jar="slf4j-simple"/>
    <own-notices dir="${mpj.home}/lib" jar="commons-cli"/>
    <own-notices dir="${mpj.home}/lib" jar="log4j"/>
    <copy todir="${licenses}/mpj"><fileset dir="${mpj.home}/licenses" erroronmissingdir="false"/></copy>
  </target>

  <!-- Adds the module's descriptor to the jar. A job that is running keeps the old file. -->
  <target name="module">
    <property name="module" location="${target}/module"/>
    <delete dir="${module}"/>
    <exec executable="${java.home}/bin/javac" failonerror="true">
      <arg line="-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -nowarn -source 17 -target 17 -proc:none"/>
      <arg value="--module-version=${version}"/>
      <arg value="--module-path=${target}/lib:${mpj.home}/lib/mpj.jar"/>
      <arg value="--patch-module=org.ankh=${target}/classes"/>
      <arg value="-d"/>
      <arg file="${module}"/>
      <arg file="src/module/java/module-info.java"/>
    </exec>
    <zip destfile="${module}/ankh.jar">
      <zipfileset src="${target}/ankh.jar" excludes="module-info.class"/>
      <fileset file="${module}/module-info.class"/>
    </zip>
    <move file="${module}/ankh.jar" tofile="${target}/ankh.jar"/>
  </target>

  <target name="wheel" depends="module,licenses">
    <property name="wheel" location="${target}/ankh-${version}-py3-none-any.whl"/>
    <property name="draft" location="${target}/wheel"/>
    <property name="info" value="ankh-${version}.dist-info"/>
    <delete dir="${draft}"/>
    <!-- Those of an earlier version would also match target/ankh-*.whl and target/ankh-*.tar.gz. -->
    <delete><fileset dir="${target}" includes="ankh-*.whl,ankh-*.tar.gz" excludes="ankh-${version}.tar.gz"/></delete>
    <copy todir="${draft}/${info}">
      <fileset dir="src/main/python/dist-info"/>
      <filterset><filter token="version" value="${version}"/></filterset>
    </copy>
    <zip destfile="${draft}/draft.zip" filesonly="true" compress="false">
      <zipfileset dir="src/main/python" includes="ankh/*.py,ankh/py.typed"/>
      <zipfileset dir="." prefix="ankh/home" includes="conf/**,examples/*,src/main/c/bridge.*" excludes="conf/checkstyle.xml,conf/python.cfg"/>
      <zipfileset dir="mpi-launch" prefix="ankh/home/mpi-launch" filemode="755"><executable/></zipfileset>
      <zipfileset dir="mpi-launch" prefix="ankh/home/mpi-launch"><not><executable/></not></zipfileset>
      <zipfileset dir="${target}" prefix="ankh/home/lib" includes="ankh.jar,lib/*"/>
      <zipfileset dir="${mpj.home}" prefix="ankh/home/mpj" includes="origin,lib/*,conf/*"/>
      <zipfileset dir="${licenses}" prefix="${info}/licenses"/>
      <zipfileset dir="${draft}/${info}" prefix="${info}"/>
    </zip>
    <exec executable="${java.home}/bin/java" failonerror="true">
      <arg line="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC src/packaging/java/org/ankh/packaging/WheelRecord.java"/>
      <arg file="${draft}/draft.zip"/>
      <arg file="${draft}/RECORD"/>
      <arg value="${info}/RECORD"/>
    </exec>
    <zip destfile="${draft}/whole.zip" filesonly="true" compress="false">
      <zipfileset src="${draft}/draft.zip"/>
      <zipfileset file="${draft}/RECORD" prefix="${info}"/>
    </zip>
    <move file="${draft}/whole.zip" tofile="${wheel}"/>
    <delete dir="${draft}"/>
  </target>

  <target name="archive">
    <property name="top" value="ankh-${version}"/>
    <!-- For the C library's build, as the archive has no pom.xml. -->
    <echo file="${target}/VERSION" message="${version}&#10;"/>
    <tar destfile="${target}/${top}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="." prefix="${top}"
                  includes="*.md,CITATION.cff,LICENSE*,conf/**,docs/**,examples/**,src/main/c/**,src/main/fortran/**"
                  excludes="conf/checkstyle.xml,conf/python.cfg,docs/site/**,**/target/**,**/__pycache__/**"/>
      <tarfileset dir="${target}" prefix="${top}" includes="VERSION"/>
      <tarfileset dir="mpi-launch" prefix="${top}/mpi-launch" filemode="755"><executable/></tarfileset>
      <tarfileset dir="mpi-launch" prefix="${top}/mpi-launch"><not><executable/></not></tarfileset>
      <tarfileset dir="${target}" prefix="${top}/lib" includes="ankh.jar,lib/*"/>
      <tarfileset dir="${mpj.home}" prefix="${top}/mpj" includes="origin,lib/*,conf/*,logs"/>
      <tarfileset dir="${licenses}" prefix="${top}/licenses"/>
    </tar>
  </target>

  <macrodef name="license-text">
    <attribute name="from"/>
    <attribute name="to"/>
    <sequential>
      <copy tofile="${licenses}/@{to}"><javaresource name="@{from}" classpath="${plugin.path}"/></copy>
    </sequential>
  </macrodef>

  <!-- The comment with which a source file begins. -->
  <macrodef name="license-header">
    <attribute name="from"/>
    <attribute name="to"/>
    <sequential>
      <copy tofile="${licenses}/@{to}" encoding="UTF-8">
        <javaresource name="@{from}" classpath="${plugin.path}"/>
        <filterchain>
          <tokenfilter><filetokenizer/><replaceregex pattern="\*/.*" replace="*/&#10;" flags="s"/></tokenfilter>
        </filterchain>
      </copy>
    </sequential>
  </macrodef>

  <macrodef name="own-notices">
    <attribute name="dir"/>
    <attribute name="jar"/>
    <sequential>
      <unzip dest="${licenses}/@{jar}">
        <fileset dir="@{dir}" includes="@{jar}*.jar"/>
        <patternset includes="META-INF/*LICENSE*,META-INF/*NOTICE*"/>
        <flattenmapper/>
      </unzip>
    </sequential>
  </macrodef>
</project>
