<?xml-model href="../titles.sch" group="house" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>On tides</title></titleStmt>
      <publicationStmt><printer>Harbour Press</printer><date>Monday</date></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text><body><p>High water.</p></body></text>
</TEI>
