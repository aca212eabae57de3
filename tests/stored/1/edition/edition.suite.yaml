teiproof: 1
profile: tei-p5
compare: whole-document
cases:
  - name: the whole letter
    output: letters/sound.xml
    golden: golden/sound.xml
