# A thin front for CMake, which also works alone.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
# One translation unit for each layer builds three times faster from cold. UNITY=OFF rebuilds faster
# after an edit. It counts when the build folder is made.
UNITY ?= ON
FIRST_FLAGS = -G Ninja -DCMAKE_UNITY_BUILD=$(UNITY) -DCMAKE_UNITY_BUILD_BATCH_SIZE=0

.NOTPARALLEL:
.PHONY: all run test sanitize lint bench clean configure python python-env wheel

all: configure
	cmake --build $(BUILD) --parallel $(JOBS) --target programs

run: all
	$(BUILD)/oddsmith solve examples/grid.pl

python-env:
	@scripts/python-env $(BUILD)

python: python-env
	$(MAKE) all

wheel: python
	scripts/wheel $(BUILD)

test: python-env configure
	@scripts/install-packages browser
	cmake --build $(BUILD) --parallel $(JOBS)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

sanitize:
	JOBS=$(JOBS) scripts/sanitize address

lint: python-env configure
	@scripts/install-packages lint
	scripts/lint $(BUILD) $(JOBS)

bench: all
	python3 bench/run.py --program $(BUILD)/oddsmith

configure:
	@scripts/install-packages build
	cmake -S . -B $(BUILD) $(if $(wildcard $(BUILD)/CMakeCache.txt),,$(FIRST_FLAGS)) $(CMAKE_FLAGS)

clean:
	rm -rf $(BUILD)
