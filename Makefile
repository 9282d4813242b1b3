# `make run` serves and `make test` tests; both first install into .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
PROJECTS := pyproject.toml clients/python/pyproject.toml constraints.txt

.PHONY: run test lint benchmark generated constraints

run: .venv/.service
	$(BIN)/limitline serve $(ARGS)

test: .venv/.dev
	$(BIN)/python -m pytest -n auto --dist loadfile $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

# Files that are made from the code and the rules. A test fails when one is out of date.
generated: .venv/.dev
	$(BIN)/python -m tests.schemas.generate
	$(BIN)/python -m limitline.api.openapi
	$(BIN)/limitline rules pages docs/limits

# Pins the newest versions that work together, for every platform and Python 3.11 up.
constraints: .venv/.dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --upgrade \
		--no-header --no-annotate pyproject.toml -o constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.service: $(PROJECTS) | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

.venv/.dev: $(PROJECTS) | $(BIN)/python
	$(INSTALL) -e '.[dev]' -e 'clients/python[receipts]'
	@touch $@ .venv/.service
