PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
# The book's public address, OWNER/NAME on GitHub, and its branch: they give the Binder buttons.
export REPO BRANCH
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: book test lab refresh lint test-book test-install bench atlas

book: $(READY)
	rm -rf _build
	$(BIN)/jupyter-book build . --all -W -n --keep-going

test: $(READY)
	$(BIN)/pytest -n auto --dist loadfile --nbval tests twodcc chapters

lab: $(READY)
	$(BIN)/jupyter lab chapters/welcome.ipynb

refresh: $(READY)
	$(BIN)/python book/refresh.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-book: book
	$(BIN)/pytest -m book tests/test_book.py

test-install: $(READY)
	$(BIN)/pytest -m install tests/test_install.py

bench: $(READY)
	@command -v gap >/dev/null && command -v Singular >/dev/null && command -v cc >/dev/null || \
		{ echo "make bench needs GUAVA, Singular and a C compiler: see docs/performance.md"; exit 1; }
	cd benchmarks && for name in startup structure distance; do python $$name.py || exit 1; done

atlas: $(READY)
	$(BIN)/python -m twodcc.atlas

$(READY): requirements.txt requirements-dev.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info[:2] <= (3, 13) else \
		"twodcc needs Python 3.11 to 3.13; name one with: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -r requirements-dev.txt -e .
	touch $@
