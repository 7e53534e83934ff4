# `make run` runs the main example, and `make setup test` every test. docs/architecture.md has the rest.

PREFIX ?= /usr/local
CARGO ?= cargo
CFLAGS ?= -O2
PICTURES := docs
STRICT := -Wall -Wextra -Werror

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release
VENV := $(TARGET)/venv
PYTHON := $(VENV)/bin/python
WINDOWS_DIST := $(TARGET)/mrep-$(VERSION)-windows-x86_64
OCTAVE := octave --no-gui --no-window-system --norc --no-history --quiet
BUILD_MEX := addpath('bindings/matlab'); mrep.build()
JULIA = $$(scripts/julia-path) --startup-file=no
LINK := -Iinclude -L$(RELEASE) -Wl,-rpath,$(RELEASE) -lmrep -lm
C_SOURCES = $(shell find benches bindings examples include tests -name '*.[ch]' -o -name '*.[ch]pp' | grep -v '^include/mrep.h$$')
PYTHON_SOURCES := benches bindings/python packaging tests
MYPY := $(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir $(TARGET)/mypy

.NOTPARALLEL:
.PHONY: build run header matlab setup test test-rust test-matlab test-julia test-python test-arm \
	test-windows test-newer-hosts lint format pictures bench fuzz install uninstall dist dist-windows clean

build:
	$(CARGO) build --release

run: build
	$(CC) $(CFLAGS) $(STRICT) examples/verify.c $(LINK) -o $(TARGET)/verify
	$(TARGET)/verify $(TARGET)/verify.svg

pictures: run
	cp $(TARGET)/verify.svg $(PICTURES)
	$(CC) $(CFLAGS) $(STRICT) examples/tutorial.c $(LINK) -o $(TARGET)/tutorial
	$(TARGET)/tutorial $(PICTURES)
	for name in reach estimator switched controllable; do \
		$(CC) $(CFLAGS) $(STRICT) examples/$$name.c $(LINK) -o $(TARGET)/$$name && \
		$(TARGET)/$$name $(PICTURES)/$$name.svg || exit 1; \
	done

header:
	MREP_WRITE_HEADER=1 $(CARGO) test --test header

matlab: build
	@command -v octave >/dev/null || command -v matlab >/dev/null || \
		{ echo "There is neither matlab nor octave on PATH." >&2; exit 1; }
	@if command -v octave >/dev/null; then $(OCTAVE) --eval "$(BUILD_MEX)"; fi
	@if command -v matlab >/dev/null; then matlab -batch "$(BUILD_MEX)"; fi

setup:
	scripts/setup $(VENV)

test: test-rust test-matlab test-julia test-python

test-rust:
	$(CARGO) test -- --include-ignored

test-matlab: matlab
	$(OCTAVE) --eval "addpath('bindings/matlab/tests'); run_tests()"

test-julia: build
	JULIA_NUM_THREADS=4 $(JULIA) --project=bindings/julia bindings/julia/test/runtests.jl

test-python: matlab
	$(PYTHON) -B -m pytest -q -p no:cacheprovider bindings/python/tests
	$(PYTHON) -m pytest -q -p no:cacheprovider tests/usage

test-newer-hosts: build
	scripts/test-newer-hosts $(TARGET)

test-arm: build
	scripts/test-emulated arm $(TARGET)

test-windows: build dist-windows
	scripts/test-emulated windows $(TARGET) $(WINDOWS_DIST).zip

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets -- -D warnings
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET)/fuzz-lint -- -D warnings
	$(VENV)/bin/clang-format --dry-run --Werror $(C_SOURCES)
	$(CC) -fsyntax-only -std=c11 -pedantic $(STRICT) -Iinclude examples/*.c benches/*.c
	$(CC) -fsyntax-only -std=c99 $(STRICT) -Iinclude $$(mkoctfile -p INCFLAGS) bindings/matlab/src/*.c
	$(CXX) -fsyntax-only -std=c++17 -pedantic $(STRICT) include/mrep.hpp
	$(VENV)/bin/mh_lint --brief bindings/matlab benches
	$(VENV)/bin/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check $(PYTHON_SOURCES)
	$(MYPY) bindings/python/mrep benches packaging
	$(MYPY) --untyped-calls-exclude=cvxpy --untyped-calls-exclude=distributed \
		bindings/python/mrep bindings/python/examples

format:
	$(CARGO) fmt
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml
	$(VENV)/bin/clang-format -i $(C_SOURCES)
	$(VENV)/bin/ruff format --no-cache $(PYTHON_SOURCES)

# OpenBLAS picks its own kernel, and gets one thread. ROWS is a pattern that selects groups of rows.
bench: matlab
	$(CC) -O2 $(STRICT) -shared -fPIC benches/*.c $(LINK) -o $(TARGET)/bench-loops.so
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 \
		CARGO_TARGET_DIR=$(TARGET) PYTHONPATH=$(CURDIR)/bindings/python $(PYTHON) -B benches/run.py '$(ROWS)'

fuzz:
	scripts/fuzz $(or $(SECONDS_EACH),600)

install uninstall:
	packaging/install $@ "$(DESTDIR)$(PREFIX)" $(VERSION) $(TARGET)

DIST := mrep-$(VERSION)-$(shell uname -s | tr A-Z a-z)-$(shell uname -m)
ifeq ($(shell uname -s),Darwin)
SHARED := libmrep.dylib
MEX_FOLDER := $(subst arm64,aarch64,$(shell uname -m))-apple-darwin/release
else
SHARED := libmrep.so
MEX_FOLDER := release
endif

# It prints the path of each package, and that of the C archive last.
# The packages for Windows come too, once `make dist-windows` has installed its compiler.
dist: $(if $(shell command -v x86_64-w64-mingw32-gcc),dist-windows)
	rm -rf $(TARGET)/$(DIST)
	packaging/install install $(TARGET)/$(DIST) $(VERSION) $(TARGET)
	tar -C $(TARGET) -czf $(TARGET)/$(DIST).tar.gz $(DIST)
	packaging/bindings $(TARGET)/$(DIST) $(TARGET)/$(DIST)/lib/$(SHARED) \
		$(MEX_FOLDER)/libmrep.a=$(TARGET)/$(DIST)/lib/libmrep.a
	@echo $(TARGET)/$(DIST).tar.gz

dist-windows:
	@command -v x86_64-w64-mingw32-gcc >/dev/null || scripts/apt-install gcc-mingw-w64-x86-64-win32
	packaging/windows $(WINDOWS_DIST) $(VERSION) $(TARGET)

clean:
	$(CARGO) clean
	rm -f bindings/matlab/mrep_mex.mex*
