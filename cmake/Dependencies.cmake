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

# Likewise for toml++, whose CMake package would link its shared library.
find_path(TOML_INCLUDE_DIR toml++/toml.h)
if(NOT TOML_INCLUDE_DIR)
  message(FATAL_ERROR "toml++ was not found. On Debian, install libtomlplusplus-dev.")
endif()

# Only the module oddsmith-unicode.so links ICU.
find_package(ICU QUIET COMPONENTS uc i18n)
if(NOT ICU_FOUND)
  message(FATAL_ERROR "ICU was not found. On Debian, install libicu-dev.")
endif()

# Only the module oddsmith-lp.so links Clp and Cbc.
find_path(CBC_INCLUDE_DIR CbcModel.hpp PATH_SUFFIXES coin coin-or)
add_library(Coin::Cbc INTERFACE IMPORTED)
foreach(part Cbc OsiClp Osi Clp CoinUtils)
  find_library(${part}_LIBRARY ${part})
  if(NOT CBC_INCLUDE_DIR OR NOT ${part}_LIBRARY)
    message(FATAL_ERROR "${part} was not found. On Debian, install coinor-libcbc-dev.")
  endif()
  target_link_libraries(Coin::Cbc INTERFACE "${${part}_LIBRARY}")
endforeach()
target_include_directories(Coin::Cbc INTERFACE "${CBC_INCLUDE_DIR}")

# Only the module oddsmith-dot.so links Graphviz's cgraph.
find_path(CGRAPH_INCLUDE_DIR graphviz/cgraph.h)
find_library(CGRAPH_LIBRARY cgraph)
if(NOT CGRAPH_INCLUDE_DIR OR NOT CGRAPH_LIBRARY)
  message(FATAL_ERROR "Graphviz was not found. On Debian, install libgraphviz-dev.")
endif()

# These are small, and are linked statically so that no start has to load them.
macro(oddsmith_require_static variable library debian_package)
  find_library(${variable} NAMES lib${library}.a ${library})
  if(NOT ${variable})
    message(FATAL_ERROR "lib${library} was not found. On Debian, install ${debian_package}.")
  endif()
endmacro()

oddsmith_require_static(EXPAT_STATIC_LIBRARY expat libexpat1-dev)
oddsmith_require_static(MINIZIP_STATIC_LIBRARY minizip libminizip-dev)
oddsmith_require_static(ZLIB_STATIC_LIBRARY z zlib1g-dev)

# A program links GMP statically, as loading it would slow every start. A shared library cannot.
find_library(GMP_STATIC_LIBRARY libgmp.a)
find_library(GMP_SHARED_LIBRARY gmp)
if(NOT GMP_STATIC_LIBRARY)
  message(FATAL_ERROR "GMP was not found. On Debian, install libgmp-dev.")
endif()
add_library(oddsmith_gmp INTERFACE)
set(in_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
target_link_libraries(oddsmith_gmp INTERFACE
  "$<IF:${in_program},${GMP_STATIC_LIBRARY},${GMP_SHARED_LIBRARY}>")

# Debian's Gecode has no CMake package, so its libraries become the targets Gecode::NAME here.
find_path(GECODE_INCLUDE_DIR gecode/kernel.hh)
foreach(part support kernel search int set float minimodel driver flatzinc)
  find_library(GECODE_${part}_LIBRARY gecode${part})
  if(NOT GECODE_INCLUDE_DIR OR NOT GECODE_${part}_LIBRARY)
    message(FATAL_ERROR "Gecode was not found. On Debian, install libgecode-dev.")
  endif()
  add_library(Gecode::${part} UNKNOWN IMPORTED)
  set_target_properties(Gecode::${part} PROPERTIES
    IMPORTED_LOCATION "${GECODE_${part}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${GECODE_INCLUDE_DIR}")
endforeach()
target_link_libraries(Gecode::kernel INTERFACE Gecode::support)
if(ODDSMITH_SANITIZE)
  # Its headers count back from a null pointer, and let the size of a wide domain wrap around.
  target_compile_options(Gecode::kernel INTERFACE
    -fno-sanitize=pointer-overflow,signed-integer-overflow)
endif()
foreach(part search int set float minimodel driver flatzinc)
  target_link_libraries(Gecode::${part} INTERFACE Gecode::kernel)
endforeach()

if(ODDSMITH_TESTS)
  oddsmith_require(GTest libgtest-dev)
  include(GoogleTest)
endif()
