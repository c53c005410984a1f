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
  - caption: Manual
    chapters:
      - file: manual/running
      - file: manual/data
      - file: manual/library
      - file: manual/results
      - file: manual/checks
      - file: api
      - file: references
