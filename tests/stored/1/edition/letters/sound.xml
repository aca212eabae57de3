<?xml-model href="../titles.sch" group="house" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>To the <choice><sic>habour</sic><corr>harbour</corr></choice> master</title></titleStmt>
      <publicationStmt><publisher>Harbour Press</publisher><date when="1923">1923</date></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text><body><p>High water.</p></body></text>
</TEI>
