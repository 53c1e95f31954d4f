format: jb-book
root: book/welcome
parts:
  - caption: Guides
    chapters:
      - file: book/api
