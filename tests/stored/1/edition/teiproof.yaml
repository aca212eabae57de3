teiproof: 1
inputs: [letters]
profile: edition.yaml
baseline: baseline.json
xml-model: true
xml-model-group: house
xinclude: true
