PYTHON ?= python3
BIN ?= .venv/bin

.PHONY: demo docs test lint types as-installed

demo: .venv/run-ready
	@echo "== A roster for a Thai Airways fortnight, by one of the thesis's greedy techniques"
	$(BIN)/rosterx run --plugin high-distribution
	@echo
	@echo "== All four greedy techniques against hill climbing, over ten seeds. Lower is fairer."
	$(BIN)/rosterx compare

docs: .venv/run-ready
	$(BIN)/python docs/commands.py

test: .venv/dev-ready
	$(BIN)/pytest -n auto

lint: .venv/dev-ready as-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd build/as-installed && $(abspath $(BIN))/lint-imports ../../pyproject.toml --no-cache

types: .venv/dev-ready as-installed
	cd build/as-installed && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache rosterx

# Neither mypy nor import-linter can follow the folder-to-package mapping, so they read a copy.
as-installed:
	rm -rf build/as-installed && mkdir -p build/as-installed
	cp -R core build/as-installed/rosterx && cp -R plugins cli instances build/as-installed/rosterx/

.venv/run-ready: pyproject.toml
	@echo "== Installing rosterx and its libraries in .venv. The first time, this takes a minute or two."
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-ready: pyproject.toml
	@echo "== Installing rosterx and the tools that test it in .venv. The first time, this takes a few minutes."
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/run-ready
