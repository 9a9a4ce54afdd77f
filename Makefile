# Short names for the CMake build. docs/development.md describes the targets.
BUILD ?= build
JOBS ?= $(shell nproc)
PREFIX ?= /usr/local
CMAKE_FLAGS ?=
# Debian's pytest is installed for Debian's Python, which need not be the first on the PATH.
PYTHON ?= /usr/bin/python3
TESTS ?= tests
GENERATOR = $(if $(shell command -v ninja),-G Ninja)
MAKEFLAGS += --no-print-directory
SANITIZED = $(MAKE) BUILD=$(BUILD)-sanitize CMAKE_FLAGS="$(CMAKE_FLAGS) -DMEMPROVE_SANITIZE=ON"

.PHONY: all demo test unit sanitize test-sanitize lint format bench install package clean

all: $(BUILD)/compile_commands.json
	@cmake --build $(BUILD) -j $(JOBS)

$(BUILD)/compile_commands.json:
	cmake -S . -B $(BUILD) $(GENERATOR) $(CMAKE_FLAGS)

demo:
	@tools/install-packages build
	@$(MAKE) all
	$(BUILD)/memprove examples/queue.c
	$(BUILD)/memprove examples/remove_all.c; test $$? = 1

test:
	@tools/install-packages build test
	@cmake -S . -B $(BUILD) $(GENERATOR) $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build $(BUILD) -j $(JOBS) --target all unit_tests
	MEMPROVE_BUILD=$(BUILD) $(PYTHON) -m pytest -n $(JOBS) --junitxml=$(BUILD)/tests.xml $(TESTS)

unit: all
	@cmake --build $(BUILD) -j $(JOBS) --target unit_tests
	@ctest --test-dir $(BUILD) --output-on-failure

sanitize:
	@$(SANITIZED) all

# Deep stacks of allocations and a large quarantine would cost a tenth of the time.
test-sanitize: export ASAN_OPTIONS ?= malloc_context_size=6:quarantine_size_mb=32
test-sanitize:
	@$(SANITIZED) test TESTS="$(TESTS) -m 'not plain_build'"

lint: all
	@tools/lint $(BUILD) $(JOBS)

format:
	git ls-files -co --exclude-standard '*.c' '*.h' | xargs clang-format-19 -i

bench: all
	@tools/install-packages test
	MEMPROVE_NO_CACHE=1 $(PYTHON) tools/bench.py --memprove $(BUILD)/memprove
	$(PYTHON) tools/bench_runs.py --memprove $(BUILD)/memprove

install: all
	@cmake --build $(BUILD) --target shared_files
	DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"

package: all
	@cmake --build $(BUILD) --target shared_files
	cd $(BUILD) && cpack

clean:
	rm -rf $(BUILD) $(BUILD)-sanitize
