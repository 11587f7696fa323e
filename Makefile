PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: sheet test lint bench docs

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

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
