PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint wheel-check floor-check samples translations install system-libraries

demo: install
	$(BIN)/gearcat demo

test: install
	@sh scripts/browser.sh $(BIN)/python
	@$(BIN)/python -m compileall -q gearcat benchmarks  # once, and not in each process that a test starts
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto  # pytest fills the cores itself

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Runs the demo from a built wheel, in a new environment outside the checkout.
wheel-check: install
	sh scripts/check-wheel.sh $(BIN)/python

# Runs the demo and a few tests on the lowest versions that pyproject.toml allows.
floor-check: install
	sh scripts/check-floors.sh $(BIN)/python

# Typesets the bundled sample PDF anew from tests/data.
samples: install
	$(BIN)/python -m tests.typeset gearcat/samples/catalogs/rexnord-c4.pdf

# Adds new phrases to the .po files, and drops those that the source no longer has.
translations: install
	$(BIN)/python scripts/phrases.py

install: system-libraries

system-libraries: $(VENV)/installed
	@sh scripts/system-libraries.sh $(BIN)/python

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "gearcat needs Python 3.11 or newer. Name one: make demo PYTHON=python3.12"; exit 1; }
	@$(PYTHON) -m venv $(VENV) || { sh scripts/apt-install.sh python3-venv && $(PYTHON) -m venv $(VENV); }
	$(BIN)/python -m pip install --quiet --editable '.[dev,ocr]'
	@$(BIN)/python -m compileall -q gearcat  # as an ordinary install does; it shortens each start
	@touch $@
