# Each target sets up what it needs. PYTHON names the interpreter, 3.11 or later.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SOURCES := pyproject.toml CMakeLists.txt tools/translate.py tools/extension.h \
	$(shell find seqcmp -type f -not -path '*/__pycache__/*')
# The checkout is installed in place. A kept build folder, with its tools, makes later builds incremental.
INSTALL = pip install --quiet --no-build-isolation --editable

.PHONY: demo test docs install sanitize clean

demo: install
	$(BIN)/seqcmp align global examples/hba_human.fa examples/hbb_human.fa

test: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses=auto --maxprocesses=8 -q

# The man pages, the table of engines in docs/algorithms.md, and the pictures of alignments.
docs: install
	$(BIN)/python -m tools.generate_docs

install: $(VENV)/installed

.PRECIOUS: %/build-tools
%/build-tools:
	$(PYTHON) -m venv $*
	$*/bin/pip install --quiet --no-compile "scikit-build-core>=0.11" "cython>=3.3" cmake ninja
	touch $@

$(VENV)/installed: PACKAGE := .
$(VENV)/installed-for-tests: PACKAGE := ".[test]"
$(VENV)/installed $(VENV)/installed-for-tests: $(VENV)/build-tools $(SOURCES)
	@echo "Compiling seqcmp; the first time takes a minute or two."
	PATH="$(abspath $(BIN)):$$PATH" $(INSTALL) $(PACKAGE) --no-compile --config-settings=build-dir=build/release
	@# Quicker than pip's byte-compiling: all cores, and no tests or build tools. As in pip, a failure is not fatal.
	-$(BIN)/python -m compileall -qq -j0 -x '/(tests|Cython|scikit_build_core)/' seqcmp $(VENV)/lib
	touch $(VENV)/installed $@

# Needs GCC on Linux. Python frees little at exit, so leaks are not reported. The sanitizer's own memory would fail
# the tests that measure a run's.
sanitize: .venv-sanitize/build-tools
	PATH="$(abspath .venv-sanitize/bin):$$PATH" $(INSTALL) ".[test]" --config-settings=build-dir=build/sanitize \
		--config-settings=cmake.define.SEQCMP_SANITIZE=ON
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc \
		.venv-sanitize/bin/pytest --numprocesses=auto --capture=sys -q -k "not within_max_memory" tests/conformance tests/engines

clean:
	rm -rf $(VENV) .venv-sanitize build dist
