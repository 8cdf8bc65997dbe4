<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's business. These rules hold size, naming and common mistakes. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="FileLength"><property name="max" value="400"/></module>
  <module name="LineLength"><property name="max" value="120"/></module>
  <module name="JavadocPackage"/>
  <module name="SuppressionSingleFilter">
    <property name="checks" value="JavadocPackage|MissingJavadocType"/>
    <property name="files" value="src[\\/](test|bench)[\\/]"/>
  </module>
  <module name="SuppressionSingleFilter">
    <!-- Numeric kernels take arrays, offsets and strides, as BLAS does. -->
    <property name="checks" value="ParameterNumber"/>
    <property name="files" value="[\\/](kernel|interpolation)[\\/]"/>
  </module>
  <module name="SuppressWarningsFilter"/>

  <module name="TreeWalker">
    <module name="SuppressWarningsHolder"/>

    <!-- Size. A vector kernel must stay one method to be inlined whole, and may suppress MethodLength. -->
    <module name="MethodLength">
      <property name="max" value="60"/>
      <property name="countEmpty" value="false"/>
    </module>
    <module name="ParameterNumber"><property name="max" value="8"/></module>
    <module name="CyclomaticComplexity">
      <property name="max" value="15"/>
      <property name="switchBlockAsSingleDecisionPoint" value="true"/>
    </module>
    <module name="NestedIfDepth"><property name="max" value="2"/></module>
    <module name="NestedTryDepth"/>

    <!-- Names and documentation -->
    <module name="PackageName"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="ConstantName"/>
    <module name="ParameterName"/>
    <module name="LocalVariableName"/>
    <module name="RecordComponentName"/>
    <module name="MissingJavadocType"/>
    <module name="InvalidJavadocPosition"/>
    <module name="TodoComment"><property name="format" value="TODO|FIXME|XXX"/></module>

    <!-- Structure -->
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="IllegalImport"/>
    <module name="OneTopLevelClass"/>
    <module name="HideUtilityClassConstructor"/>
    <module name="FinalClass"/>
    <module name="ModifierOrder"/>
    <module name="NeedBraces"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="UnusedLocalVariable"/>

    <!-- Mistakes -->
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="UpperEll"/>
    <module name="RegexpSinglelineJava">
      <property name="format" value="String\.format\(&quot;|\.printf\(&quot;|\.to(Lower|Upper)Case\(\)"/>
      <property name="message" value="Pass Locale.ROOT: the default locale may have a decimal comma."/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="format" value="new (Splittable)?Random\(\)|Math\.random\(\)"/>
      <property name="message" value="Seed the generator, so that a run can be repeated."/>
    </module>
  </module>
</module>
