PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: sheet test lint bench docs sample

sheet: $(READY)
	$(BIN)/derive sheet

test: $(READY)
	$(BIN)/pytest -q -n auto $(PYTEST_FLAGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict derive

bench: $(READY)
	$(BIN)/python -m tests.benchmarks.run

docs: $(READY)
	$(BIN)/python -m tests.reference_page

# The committed sample, and the README's picture of it. Needs pdftoppm.
sample: $(READY)
	rm -rf output/sample
	$(BIN)/derive sheet --variants 1 --format pdf --out output/sample
	pdftoppm -png -gray -r 110 -singlefile output/sample/solutions.pdf docs/solution-page

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
