teiproof: 1
mapping: diplomatic
extends: marc21
inline: {in-notes: [date]}
readings: {choice: [sic, orig, abbr]}
