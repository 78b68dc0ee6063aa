PYTHON ?= python3
BIN := .venv/bin

.PHONY: run site test quick lint bench docs

run: .venv/has-app
	$(BIN)/cht $(ARGS)

site: .venv/has-app
	$(BIN)/cht site site $(ARGS)

# The tests start many Pythons, and without bytecode each would compile the source again.
test: .venv/has-test
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

# This leaves out the browser, and the tests that start other Pythons or make long runs.
quick: .venv/has-test
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal --ignore tests/browser -m "not slow" $(ARGS)

lint: .venv/has-lint .venv/has-test node_modules/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

bench: .venv/has-bench
	for name in engine peers waves scaling grids study reading disguised hard_kinds proofs app tour playground drawings homework projecting site races stopping first_run classroom suites fronts fronts.times; do $(BIN)/python -m benchmarks.$$name || exit 1; done

docs: .venv/has-app
	$(BIN)/python -X utf8 -c "from chtcore.ui.pages.notes.fine_print import as_markdown; print(as_markdown(), end='')" > docs/notes.md

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e "$(if $(filter app,$*),.,.[$*])"
	touch $@

node_modules/has-lint: package.json
	@command -v npm >/dev/null || { echo "Checking JavaScript needs npm. Install Node.js 18.18 or later."; exit 1; }
	npm install --include=dev --ignore-scripts --no-audit --no-fund
	touch $@

$(BIN)/python:
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('CHT Explorer needs Python 3.11 or later. Name one: make run PYTHON=python3.12')"
	$(PYTHON) -m venv .venv
