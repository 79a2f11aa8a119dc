PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test quick lint venv

demo: venv
	egs/demo/run.sh

test: lint
	$(BIN)/pytest -n 2 --dist loadfile

quick: venv
	$(BIN)/ruff check .
	INRITSU_CORPORA= $(BIN)/pytest -n 2 --dist loadfile -q -m "not slow"

lint: venv
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/shellcheck -x .ci/run .ci/newest_python .ci/toolkits .ci/windows egs/*/*.sh steps/*.sh steps/*/*.sh local/*/*.sh utils/*.sh

venv: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "inritsu needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
