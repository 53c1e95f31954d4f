PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
EXTRAS = classroom,lab,test
PIP = $(BIN)/python -m pip install --quiet --constraint constraints.txt

# Without bytecode, dozens of kernels would each compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book pdf test lint lab notebooks bench constraints

book: $(VENV)/.ready
	$(BIN)/rpgt build

pdf: $(VENV)/.ready
	$(BIN)/rpgt build --pdf

# The browser tests read the built book. A notebook's cells share a kernel, so a file is never
# split between workers.
test: lint book
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile \
		--nbval --nbval-current-env --doctest-modules notebooks tests rpgt_core

lint: $(VENV)/.ready
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lab: $(VENV)/.ready
	$(BIN)/jupyter lab notebooks

# Refresh the stored outputs of every notebook, or of some: make notebooks ONLY="soap assignments/soap"
notebooks: $(VENV)/.ready
	$(BIN)/python -m rpgt_core.publish.refresh $(ONLY)

bench: $(VENV)/.ready
	$(PIP) --editable ".[bench]"
	$(BIN)/python -m tests.benchmarks

# Record the newest versions that pyproject.toml allows, from a new environment.
constraints:
	$(PYTHON) -m venv --clear _build/newest
	_build/newest/bin/python -m pip install --quiet --editable ".[$(EXTRAS)]"
	echo "# The versions that built the book, recorded by 'make constraints'." > constraints.txt
	_build/newest/bin/python -m pip freeze --exclude-editable >> constraints.txt

# pip compiles on one core, so compileall does it on all. Some packages ship files that do not compile.
$(VENV)/.ready: pyproject.toml constraints.txt
	@echo "Setting up $(VENV). The first time, this takes a few minutes."
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(PIP) --no-compile --editable ".[$(EXTRAS)]"
	$(BIN)/python -W ignore -m compileall -qq -j0 $(VENV)/lib || true
	touch $@
