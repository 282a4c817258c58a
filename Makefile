PYTHON ?= python3
CORES ?= all
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
SLOW := tests/workflow tests/release tests/test_assumptions.py tests/wind_farms tests/bilevel

.PHONY: run test test-slow test-install test-slurm lint docs bench schema fields examples scorecard constraints check-pins

run: $(VENV)/.installed
	@$(BIN)/snakemake --cores $(CORES)
	@echo "Report: $(CURDIR)/results/demo/report.html"

test: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(addprefix --ignore=,$(SLOW))

test-slow: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(SLOW)

test-install: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile tests/installed

test-slurm: $(VENV)/.installed-dev
	$(BIN)/pytest tests/cluster

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakemake --lint

docs: $(VENV)/.installed-dev
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs results/manual
	@echo "Manual: $(CURDIR)/results/manual/index.html"

bench: $(VENV)/.installed-dev
	$(PIP) install --quiet --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python scripts/benchmarks/run.py
	$(BIN)/python scripts/benchmarks/edit_loop.py demo
	$(BIN)/python scripts/write_speed.py docs/speed.md

schema: $(VENV)/.installed
	$(BIN)/python scripts/write_schema.py workflow/schemas/config.schema.json docs/settings.md

fields: run
	$(BIN)/python scripts/write_fields.py config/config.yaml docs/fields.md

examples: $(VENV)/.installed
	$(BIN)/python scripts/write_examples.py

scorecard: $(VENV)/.installed
	$(BIN)/snakemake --cores $(CORES) --configfile config/references.yaml
	$(BIN)/snakemake --cores $(CORES) --configfile config/papers.yaml
	$(BIN)/python scripts/write_scorecard.py docs/scorecard.md
	$(BIN)/python scripts/benchmarks/whole_runs.py config/references.yaml
	$(BIN)/python scripts/benchmarks/whole_runs.py config/papers.yaml
	$(BIN)/python scripts/write_speed.py docs/speed.md

constraints:
	rm -rf $(VENV)
	$(PYTHON) -m venv $(VENV)
	$(PIP) install --editable '.[dev,docs,learn]'
	(head -n 1 constraints.txt && $(PIP) freeze --exclude-editable) > constraints.new
	mv constraints.new constraints.txt
	$(BIN)/python scripts/check_pins.py

check-pins: $(VENV)/.installed-dev
	$(BIN)/python scripts/check_pins.py

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 14) or sys.exit("Skerry needs Python 3.11 to 3.13. Name one, as in: make run PYTHON=python3.12")'
	@echo "Installing Skerry into $(VENV). This takes a minute or two, once."
	$(PYTHON) -m venv $(VENV)
	$(PIP) install --quiet --constraint constraints.txt --editable '.[learn]'
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(PIP) install --quiet --constraint constraints.txt --editable '.[dev,docs,learn]'
	@touch $@
