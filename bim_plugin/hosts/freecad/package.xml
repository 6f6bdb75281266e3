<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>FlueCheck</name>
  <description>Checks fireplaces and their flues in the building model.</description>
  <version>@version@</version>
  <maintainer email="">The fluecheck project</maintainer>
  <license>NOASSERTION</license>
  <icon>fluecheck.svg</icon>
  <content>
    <workbench>
      <classname>FlueCheckWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
