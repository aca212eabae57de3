<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <pattern>
    <rule context="*:title"><assert test="starts-with(., 'To ')">A letter's title names its reader.</assert></rule>
  </pattern>
</schema>
