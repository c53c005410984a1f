PYTHON ?= python3
PROFILE ?= quick
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test check-site check-records check-wheel lint data lab bench

book: $(READY)
	$(BIN)/fclib book --profile $(PROFILE)

test: $(READY)
	$(BIN)/pytest -n auto

check-site: $(READY)
	$(BIN)/pytest -n auto -m site tests/test_site.py

check-records: $(READY)
	$(BIN)/pytest -n auto -m records tests/replication/test_fresh.py

check-wheel: $(READY)
	$(BIN)/pytest -m wheel tests/test_wheel.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

bench: $(READY)
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/scaling.py

data: $(READY)
	$(BIN)/fclib data download

lab: $(READY)
	$(BIN)/fclib notebooks _runs/lab
	$(BIN)/jupyter lab _runs/lab

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
