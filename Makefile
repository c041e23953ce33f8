# .python-version is for Heroku. Where it makes pyenv refuse, use the Python found outside the folder.
WHICH := python3 -c 'import sys; print(sys.executable)'
PYTHON ?= $(shell $(WHICH) 2>/dev/null || (cd / && $(WHICH)))
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -rs -n auto --dist worksteal -p no:hypothesispytest
# Stories of bad nights, of many days and of an upgrade. A fifth of the tests take half the time.
LONG := tests/release/test_upgrade.py $(addprefix tests/stories/, \
	bad_nights delivery replies slips test_deployment.py test_invariants.py)
# The tests start many processes, and each would otherwise compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-long test-end-to-end test-postgres trials trials-short bench lint

run: .venv/.run
	@$(BIN)/strikedesk start

test: .venv/.test
	$(PYTEST) -m "not end_to_end" $(addprefix --ignore=,$(LONG))

test-long: .venv/.test
	$(PYTEST) -m "not end_to_end" $(LONG)

test-end-to-end: .venv/.test
	$(PYTEST) -m end_to_end

test-postgres: .venv/.test
	$(BIN)/python -m trials.postgres $(PYTEST)

# These borrow the tests' invariants, and so need their tools.
trials: .venv/.test
	$(BIN)/python -m trials

trials-short: .venv/.test
	$(BIN)/python -m trials --short

bench: .venv/.test
	$(BIN)/python -m benchmarks $(ONLY) $(if $(FIRES),--fires "$(FIRES)") $(if $(LOCATIONS),--locations "$(LOCATIONS)")

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/.run: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Try: make PYTHON=python3.11")'
	@echo "Setting up .venv, which takes a minute the first time."
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install -q --disable-pip-version-check -r requirements.txt -e .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.run
	@$(BIN)/pip install -q --disable-pip-version-check -c requirements.txt -e '.[$*]'
	@touch $@
