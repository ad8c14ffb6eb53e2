PYTHON ?= python3
BIN ?= .venv/bin

.PHONY: demo test lint types

demo: .venv/run-ready
	$(BIN)/rosterx run --plugin high-distribution

test: .venv/dev-ready
	$(BIN)/pytest -n auto

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow the folder-to-package mapping, so it reads a copy laid out as installed.
types: .venv/dev-ready
	rm -rf build/typed && mkdir -p build/typed
	cp -R core build/typed/rosterx && cp -R plugins cli instances build/typed/rosterx/
	cd build/typed && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache rosterx

.venv/run-ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/run-ready
