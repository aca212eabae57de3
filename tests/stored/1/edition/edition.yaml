teiproof: 1
profile: edition
extends: [tei-p5]
schema:
  builtin: p5
  schematron: {file: edition.sch, phase: release}
rules:
  size:
    then:
      - across: {count: 2..}
  dated:
    then:
      - across: {where: fileDesc/publicationStmt/date, share: 50%..}
grammar-repairs:
  publicationStmt/printer: {rename: publisher}
