# Finds a dependency, or stops with the name of the Debian package that provides it.
macro(oddsmith_require name debian_package)
  find_package(${name} CONFIG QUIET)
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "${name} was not found. On Debian, install ${debian_package}.")
  endif()
endmacro()

oddsmith_require(fmt libfmt-dev)
oddsmith_require(TBB libtbb-dev)
oddsmith_require(CLI11 libcli11-dev)
oddsmith_require(nlohmann_json nlohmann-json3-dev)

# Only Highway's headers are used: loading its shared library takes 5 ms, longer than most solves.
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h)
if(NOT HIGHWAY_INCLUDE_DIR)
  message(FATAL_ERROR "Highway was not found. On Debian, install libhwy-dev.")
endif()

if(ODDSMITH_TESTS)
  oddsmith_require(GTest libgtest-dev)
  include(GoogleTest)
endif()
