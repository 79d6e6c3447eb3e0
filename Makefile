# A thin front for CMake, which also works alone.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
# One translation unit for each layer builds three times faster from cold. UNITY=OFF rebuilds faster
# after an edit. It counts when the build folder is made.
UNITY ?= ON
FIRST_FLAGS = -G Ninja -DCMAKE_UNITY_BUILD=$(UNITY) -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
# ODDSMITH_DATA names a copy of the public data, in place of the one that `make data` puts in data/.
ifdef ODDSMITH_DATA
override ODDSMITH_DATA := $(shell realpath -m -- "$(ODDSMITH_DATA)")
export ODDSMITH_DATA
DATA_FLAG = "-DODDSMITH_DATA=$(ODDSMITH_DATA)"
endif

# Builds and runs the tests that its flags choose. The skipped ones are listed after a failure too.
define run-tests
cmake --build $(BUILD) --parallel $(JOBS)
@ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error $(1); \
  status=$$?; scripts/skips.py $(BUILD) && exit $$status
endef

.NOTPARALLEL:
.PHONY: all run data test test-quick sanitize lint bench has-data clean configure python python-env wheel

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
	$(call run-tests)

test-quick: configure
	$(call run-tests,--exclude-regex '^(python|manual)\.|browser')

data:
	scripts/get_data.py data

sanitize:
	JOBS=$(JOBS) scripts/sanitize address

lint: python-env configure
	@scripts/install-packages lint
	scripts/lint $(BUILD) $(JOBS)

bench: has-data all
	python3 bench/run.py --program $(BUILD)/oddsmith

has-data:
	@test -d "$(or $(ODDSMITH_DATA),data)/benchmarks" || { \
	  echo "The public data is not in $(or $(ODDSMITH_DATA),data/). Run \`make data\`, or set ODDSMITH_DATA to a copy." >&2; \
	  exit 1; }

configure:
	@scripts/install-packages build
	cmake -S . -B $(BUILD) $(if $(wildcard $(BUILD)/CMakeCache.txt),,$(FIRST_FLAGS)) $(DATA_FLAG) $(CMAKE_FLAGS)

clean:
	rm -rf $(BUILD)
