PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The requirements files list every package, so pip has nothing to resolve.
INSTALL := $(BIN)/python -m pip install --quiet --no-deps $(PIP_FLAGS)
export OPENBLAS_NUM_THREADS ?= 1
# The tests start many Python processes, which should compile what they import only once.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint setup setup-dev bench load calibrate reproduce image-check lock

run: setup
	$(BIN)/mfb app $(ARGS)

test: setup-dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: setup-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(VENV)/.installed
setup-dev: $(VENV)/.installed-dev

$(VENV)/.installed: requirements.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed: make PYTHON=python3.11')"
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(INSTALL) -r requirements.txt
	$(INSTALL) --editable .
	touch $@

$(VENV)/.installed-dev: $(VENV)/.installed requirements-dev.txt
	$(INSTALL) -r requirements-dev.txt
	touch $@

# These four rewrite their tables in docs/.
bench: setup-dev
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.decomposing_cost growth
	$(BIN)/python -m benchmarks.stopping
	$(BIN)/python -m benchmarks.browser

load: setup-dev
	$(BIN)/python -m benchmarks.load

calibrate: setup-dev
	$(BIN)/python -m benchmarks.calibration
	$(BIN)/python -m benchmarks.tables
	$(BIN)/python -m benchmarks.parts
	$(BIN)/python -m benchmarks.models
	$(BIN)/python -m benchmarks.finding_models
	$(BIN)/python -m benchmarks.comparing
	$(BIN)/python -m benchmarks.locating
	$(BIN)/python -m benchmarks.dating
	$(BIN)/python -m benchmarks.plain
	$(BIN)/python -m benchmarks.forecasts
	$(BIN)/python -m benchmarks.second_runs
	$(BIN)/python -m benchmarks.gaussian_limit

reproduce: setup-dev
	$(BIN)/python -m benchmarks.reproduce $(STOCKS)

# ARGS go to the build.
image-check: setup-dev
	$(BIN)/python -m scripts.check_image $(ARGS)

# Needs uv. Existing pins stay unless ARGS=--upgrade.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate $(ARGS)
lock:
	$(COMPILE) pyproject.toml -o requirements.txt
	$(COMPILE) --group dev -c requirements.txt -o requirements-dev.txt
