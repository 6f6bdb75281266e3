# Needs only Python 3.11 or later, and make. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin
ANDROID_PYTHON ?= python3.14
BUILDOZER := build/buildozer

.PHONY: demo test lint bench generated apk apk-sources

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

# Needs Python 3.14, Java 17, rustup and a compiler: see docs/android.md.
# fontTools has no recipe, so its wheel would put libraries for this computer into the APK.
# Buildozer installs more with pip, and looks at VIRTUAL_ENV to know where.
apk: $(BUILDOZER)/.installed apk-sources
	cd build/android && VIRTUAL_ENV="$(CURDIR)/$(BUILDOZER)" PATH="$(CURDIR)/$(BUILDOZER)/bin:$$PATH" \
		PIP_NO_BINARY=fonttools FONTTOOLS_WITH_CYTHON=0 buildozer android debug

apk-sources:
	mkdir -p build/android
	rm -rf build/android/shared_core build/android/mobile
	cp -R shared_core mobile mobile/main.py mobile/buildozer.spec build/android/
	cp -R sample_models/cases build/android/mobile/samples

$(BUILDOZER)/.installed:
	$(ANDROID_PYTHON) -m venv $(BUILDOZER)
	$(BUILDOZER)/bin/python -m pip install --quiet buildozer==1.6.0 legacy-cgi setuptools
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.product
