- id: teiproof
  name: teiproof
  description: Checks the TEI headers of the files in a commit. Other XML is skipped.
  entry: teiproof check --skip-non-tei
  language: system
  files: (?i)\.(xml|tei|hdr|odd)$
  # One run, so that rules across files see them all.
  require_serial: true
- id: teiproof-wheel
  name: teiproof
  description: The same, and installs teiproof itself from PyPI.
  entry: teiproof check --skip-non-tei
  language: python
  files: (?i)\.(xml|tei|hdr|odd)$
  require_serial: true
