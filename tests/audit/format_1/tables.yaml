format: 1
tables:
  - {item: Table 2, title: MTSF, file: table-2.csv, measure: mtsf, model: equal, rows: λ, columns: w,
     formula: mtsf, figure: 2, note: A note.}
