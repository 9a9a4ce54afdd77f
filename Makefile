# Short names for the CMake build. docs/development.md describes the targets.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
GENERATOR := $(if $(shell command -v ninja),-G Ninja)
MAKEFLAGS += --no-print-directory

.PHONY: all unit sanitize clean

all: $(BUILD)/compile_commands.json
	@cmake --build $(BUILD) -j $(JOBS)

$(BUILD)/compile_commands.json:
	cmake -S . -B $(BUILD) $(GENERATOR) $(CMAKE_FLAGS)

unit: all
	@cmake --build $(BUILD) -j $(JOBS) --target unit_tests
	@ctest --test-dir $(BUILD) --output-on-failure

sanitize:
	@$(MAKE) BUILD=build-sanitize CMAKE_FLAGS="$(CMAKE_FLAGS) -DMEMPROVE_SANITIZE=ON" all

clean:
	rm -rf build build-sanitize
