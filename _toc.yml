# Paths are relative to book/. The build puts each executed notebook in chapters/.
format: jb-book
root: index
parts:
  - caption: The course
    chapters:
      - file: chapters/course/backtests
      - file: chapters/course/trends
      - file: chapters/course/regimes
      - file: chapters/course/points
      - file: chapters/course/densities
      - file: chapters/course/bayes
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
      - file: instructors
      - file: glossary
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
