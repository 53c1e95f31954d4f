# conda env create --file environment.yml
# The packages come from pyproject.toml, at the versions in constraints.txt.
name: rpgt
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[classroom,lab]
