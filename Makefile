PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -rs --numprocesses auto --maxprocesses 8 --dist worksteal
CHECKER_TESTS := tests/verifier/certificates/test_checker*.py

# The tests start many processes, and each would compile the sources again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo checker test test-slow test-install test-workbench test-all benchmark

demo: .venv/.product
	$(BIN)/python -m verifier theorem3 examples/3-partition-yes.json examples/3-partition-no.json

checker:
	$(PYTHON) -m checker.assemble

# The quick loop. It needs no program but Python.
test: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(PYTEST) -m 'not slow'

# The tests with Coq, Chromium or LaTeX, the long ones, and every branch of the checker.
test-slow: .venv/.dev
	$(PYTEST) $(CHECKER_TESTS) \
		--cov=verifier.checker --cov-branch --cov-report=term-missing --cov-fail-under=100
	$(PYTEST) -m slow --ignore-glob '$(CHECKER_TESTS)'

# It builds the site, so it needs Node.js.
test-install:
	$(PYTHON) tests/plain_install.py

# It needs Node.js and Chromium.
test-workbench: .venv/.dev
	$(BIN)/pytest -q -rs tests/browser

test-all: test test-slow test-install test-workbench

benchmark: .venv/.peers
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
