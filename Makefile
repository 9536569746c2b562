# Every target does its own set-up on Debian or Ubuntu, as root or through sudo.
BIN := $(CURDIR)/.venv/bin
export PYTHONPATH := $(CURDIR)/.venv/link
export QT_QPA_PLATFORM := offscreen

.PHONY: demo test lint zip setup

# make demo INPUT=survey.laz [OPTIONS="CELL_SIZE=0.5 CRS=EPSG:2056"]
demo: setup
	"$(BIN)/python" scripts/demo.py $(if $(INPUT),--input "$(INPUT)") $(OPTIONS)

test: setup
	"$(BIN)/python" -m pytest --numprocesses 2 --dist loadfile

lint: setup
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	cd .venv/link && "$(BIN)/mypy" --config-file ../../pyproject.toml -p terrafit
	"$(BIN)/lint-imports" --no-cache

zip:
	@command -v python3 >/dev/null || bash scripts/setup.sh
	python3 scripts/build_zip.py

# After a change of labels or help: the algorithm reference, and the files for translators.
.PHONY: docs
docs: setup
	"$(BIN)/python" scripts/reference.py
	"$(BIN)/python" scripts/translations.py

setup:
	@bash scripts/setup.sh
