PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -rs --numprocesses auto --maxprocesses 8 --dist worksteal
CHECKER_TESTS := tests/verifier/certificates/test_checker*.py

# The tests start many processes, and each would compile the sources again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo checker test test-install test-workbench benchmark

demo: .venv/.product
	$(BIN)/python -m verifier theorem3 examples/3-partition-yes.json examples/3-partition-no.json

checker:
	$(PYTHON) -m checker.assemble

test: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(PYTEST) $(CHECKER_TESTS) \
		--cov=verifier.checker --cov-branch --cov-report=term-missing --cov-fail-under=100
	$(PYTEST) --ignore-glob '$(CHECKER_TESTS)'

test-install:
	$(PYTHON) tests/plain_install.py

# It builds the site, so it needs Node.js.
test-workbench: .venv/.dev
	$(BIN)/pytest -q -rs tests/browser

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
