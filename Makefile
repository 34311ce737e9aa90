PYTHON ?= python3
HOST ?= 127.0.0.1
PORT ?= 8000
TRUCKS ?= 320
BIN := .venv/bin
SOURCE := dispatch drivers optimizer benchmarks manage.py
DATABASE_TESTS := tests/dispatch tests/drivers tests/faults tests/operating/test_backups.py \
	tests/operating/test_upkeep.py --ignore tests/dispatch/test_simulation.py
IN_PARALLEL := --jobs 3 --keep-going --no-print-directory $(if $(filter output-sync,$(.FEATURES)),--output-sync)

.PHONY: demo serve test test-sqlite test-postgresql test-browser lint kernels chromium bench load

demo serve: .venv/requirements.installed
	@exec $(BIN)/python manage.py $@ --host $(HOST) --port $(PORT)

# Much of the tests' time is spent waiting for other processes, so three run at once even on two cores.
test: .venv/requirements-dev.installed
	@$(MAKE) $(IN_PARALLEL) lint kernels chromium
	@$(MAKE) $(IN_PARALLEL) test-sqlite test-postgresql test-browser

test-sqlite:
	$(BIN)/pytest -q --ignore tests/system

test-postgresql:
	TEST_DATABASE=postgresql $(BIN)/pytest -q $(DATABASE_TESTS)

test-browser:
	$(BIN)/pytest -q tests/system

kernels: .venv/requirements-dev.installed
	$(BIN)/python -c "from optimizer.solver import warm_up; warm_up()"

lint: .venv/requirements-dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy $(SOURCE)
	d=$$(mktemp -d) && BACKHAUL_DATA_DIR=$$d $(BIN)/python manage.py makemigrations --check --dry-run && rm -r $$d

bench: .venv/requirements-dev.installed .venv/requirements-bench.installed
	$(BIN)/python -m benchmarks.optimizer $(FILES) $(if $(SECONDS),--seconds $(SECONDS)) $(if $(ONLY),--only $(ONLY))

load: .venv/requirements-dev.installed
	$(BIN)/python -m benchmarks.live --trucks $(TRUCKS)

chromium: .venv/requirements-dev.installed
	@command -v chromium chromium-browser google-chrome >/dev/null \
	|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && DEBIAN_FRONTEND=noninteractive \
		apt-get install -qqy --no-install-recommends chromium fonts-noto-core >/dev/null; } \
	|| $(BIN)/playwright install chromium \
	|| echo "Chromium could not be installed. The browser tests will be listed as skipped, or fail if CI is set."

$(BIN)/python:
	@$(PYTHON) -c "import sys; sys.exit('Backhaul needs Python 3.11 or later.' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv

.venv/%.installed: %.txt requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet -r $<
	@touch $@
