PYTHON ?= python3
BIN := .venv/bin

.PHONY: handbook test test-all lint benchmarks pictures

handbook: .venv/installed
	$(BIN)/nomogen build

# Many tests start a new Python, which would otherwise compile the source again.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest -n auto -m "not exhaustive"

test-all: test
	$(BIN)/pytest -n auto -m exhaustive

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmarks: .venv/installed
	$(BIN)/python benchmarks/run.py

# The pictures that the README shows.
pictures: .venv/installed
	$(BIN)/nomogen draw bulb-design -o docs/pictures/bulb-design.png --dpi 130
	$(BIN)/nomogen draw application-head-flow -o docs/pictures/application-head-flow.png --dpi 130
	$(BIN)/nomogen energy examples/mill-creek.csv --head 12 --residual-flow 3cfs --name "Mill Creek" -o output/mill-creek
	cp output/mill-creek/flow-duration.svg docs/pictures/

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
