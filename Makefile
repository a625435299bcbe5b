PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: report test test-browser lint fuzz baseline benchmarks gate-examples mutation

# Check the paper, and write report/report.html.
report: $(VENV)/base
	$(BIN)/maxcheck verify --out report

test: $(VENV)/test
	$(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal

# Needs chromium and pdflatex on the PATH.
test-browser: $(VENV)/test $(VENV)/browser
	$(BIN)/pytest -q -m browser

lint: $(VENV)/test $(VENV)/lint
	.ci/lint $(BIN)

# The seeded fuzz tests of the parsers and the engines, FUZZ times as long.
FUZZ ?= 20
fuzz: $(VENV)/test
	MAXCHECK_FUZZ=$(FUZZ) $(BIN)/pytest -q -n auto tests/search/test_random_claims.py tests/theory/reading/test_fuzz.py

# Accept today's results on the paper, and write docs/findings.md from them.
baseline: report
	cp report/results.json baselines/paper.json
	$(BIN)/python scripts/findings.py

# ONLY names some of the scripts in benchmarks/, as in: make benchmarks ONLY="theory report"
ONLY ?= search commands theory report
benchmarks: $(VENV)/test
	for name in $(ONLY); do $(BIN)/python benchmarks/$$name.py || exit; done

gate-examples:
	PYTHON=$(PYTHON) bash examples/adapters/run.sh

mutation:
	PYTHON=$(PYTHON) bash scripts/mutate.sh

# Each of these files records that one set of dependencies is installed.
$(VENV)/base: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "maxcheck needs Python 3.11 or later; set PYTHON")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/test $(VENV)/lint $(VENV)/browser: $(VENV)/base
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$(@F)]'
	@touch $@
