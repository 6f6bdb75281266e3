# Needs only Python 3.11 or later, and make. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench generated apk

demo: .venv/.product
	$(BIN)/fluecheck check sample_models/house.ifc --with sample_models/house.overlay.toml
	mkdir -p build
	$(BIN)/fluecheck design sample_models/house-no-flue.ifc --typical wood_stove --at 5,4.6,0 -o build/flue.ifc --map build/roof-map.svg
	$(BIN)/fluecheck check sample_models/house-no-flue.ifc build/flue.ifc

test: .venv/.tools
	$(BIN)/python -m compileall -q shared_core bim_plugin mobile
	$(BIN)/python -m pytest --numprocesses auto

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tools
	$(BIN)/python -m tests.benchmarks.run

# The sample houses, and the reference of the case file with its JSON Schema.
generated: .venv/.tools
	$(BIN)/python -m sample_models.write_houses
	$(BIN)/python -m docs.write_reference

# Needs buildozer on Python 3.14, and its tools: see docs/android.md.
apk:
	mkdir -p build/android
	rm -rf build/android/shared_core build/android/mobile
	cp -R shared_core mobile mobile/main.py mobile/buildozer.spec build/android/
	cd build/android && buildozer android debug

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.product
