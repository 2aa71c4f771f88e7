# Each target sets up .venv by itself, the first time.
PYTHON ?= python3
BIN = .venv/bin
# An editable install compiles nothing, and Python may be told not to either.
COMPILE = $(BIN)/python -m compileall -q filters harvester morphology storage

.PHONY: install demo test lint clean

install: .venv/.installed

demo: .venv/.installed
	$(BIN)/webaffix harvest examples/breves.csv --db demo.db >/dev/null
	$(BIN)/webaffix harvest --engine local examples/pages --db demo.db
	@echo "To see the pages, run \`$(BIN)/webaffix serve --db demo.db\` and open http://localhost:8080"

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf .venv .searxng demo.db demo.db-* build *.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "webaffix needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@$(COMPILE)
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@$(COMPILE)
	@touch $@ .venv/.installed
