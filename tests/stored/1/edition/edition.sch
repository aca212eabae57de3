<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="tei" uri="http://www.tei-c.org/ns/1.0"/>
  <phase id="release"><active pattern="dates"/></phase>
  <pattern id="dates">
    <rule context="tei:date"><assert id="when" test="@when">Give "<value-of select="."/>" a @when.</assert></rule>
  </pattern>
  <pattern id="drafts">
    <rule context="tei:title"><report id="never" test="true()">This is in no phase.</report></rule>
  </pattern>
</schema>
