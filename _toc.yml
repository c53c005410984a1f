# Paths are relative to book/. The build puts each executed notebook in chapters/.
format: jb-book
root: index
parts:
  - caption: The studies
    chapters:
      - file: chapters/uk_historical
      - file: chapters/g7_monthly
      - file: chapters/oecd_seasonal
      - file: chapters/tunisia_quarterly
      - file: chapters/emu_bayesian
  - caption: Your turn
    chapters:
      - file: chapters/your_own_data
  - caption: Manual
    chapters:
      - file: manual/running
      - file: manual/data
      - file: manual/compare
      - file: manual/files
      - file: manual/library
      - file: manual/results
      - file: manual/checks
      - file: manual/speed
      - file: api
      - file: references
