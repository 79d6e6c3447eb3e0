add_library(oddsmith_flags INTERFACE)
target_compile_options(oddsmith_flags INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${ODDSMITH_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports overlaps that are not there when short strings are concatenated.
  target_compile_options(oddsmith_flags INTERFACE -Wno-restrict)
endif()

# oddsmith_layer(NAME SOURCES ... USES ...): one folder of src/, as the library oddsmith_NAME.
function(oddsmith_layer name)
  cmake_parse_arguments(LAYER "" "" "SOURCES;USES" ${ARGN})
  add_library(oddsmith_${name} STATIC ${LAYER_SOURCES})
  target_include_directories(oddsmith_${name} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>")
  target_compile_features(oddsmith_${name} PUBLIC cxx_std_20)
  target_link_libraries(oddsmith_${name} PUBLIC ${LAYER_USES} PRIVATE oddsmith_flags)
endfunction()

# oddsmith_module(NAME SOURCES ... USES ...): oddsmith-NAME.so, which `support/module.hpp` loads on
# first use, so that the libraries it needs cost other jobs nothing. It has its own copy of each
# layer that it uses. A library that loads it names the target oddsmith_NAME_module as a dependency.
# One that is a WRAPPER around an outside library uses our headers, but no layer.
function(oddsmith_module name)
  cmake_parse_arguments(MODULE "WRAPPER" "" "SOURCES;USES" ${ARGN})
  add_library(oddsmith_${name}_module MODULE ${MODULE_SOURCES})
  target_link_libraries(oddsmith_${name}_module PRIVATE ${MODULE_USES} oddsmith_flags)
  target_link_options(oddsmith_${name}_module PRIVATE LINKER:--no-undefined LINKER:--as-needed)
  set_target_properties(oddsmith_${name}_module PROPERTIES
    PREFIX "" OUTPUT_NAME oddsmith-${name} LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  if(MODULE_WRAPPER)
    target_include_directories(oddsmith_${name}_module PRIVATE
      "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
    if(ODDSMITH_SANITIZE STREQUAL "fuzzer")  # Clang links the sanitizers' runtime into programs only.
      target_compile_options(oddsmith_${name}_module PRIVATE -fno-sanitize=all)
      target_link_options(oddsmith_${name}_module PRIVATE -fno-sanitize=all)
    endif()
  endif()
  install(TARGETS oddsmith_${name}_module DESTINATION "${CMAKE_INSTALL_LIBDIR}/oddsmith")
  set_property(GLOBAL APPEND PROPERTY ODDSMITH_MODULES oddsmith_${name}_module)
endfunction()

# oddsmith_test(NAME SOURCES ... USES ...): one folder of tests/, as the program NAME_tests.
function(oddsmith_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;USES" ${ARGN})
  add_executable(${name}_tests ${TEST_SOURCES})
  target_include_directories(${name}_tests PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_compile_definitions(${name}_tests PRIVATE
    ODDSMITH_DATA="${ODDSMITH_DATA}" ODDSMITH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name}_tests PRIVATE ${ODDSMITH_QUICK_TO_BUILD})
  target_link_libraries(${name}_tests PRIVATE ${TEST_USES} GTest::gtest_main oddsmith_flags)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

# oddsmith_script_test(NAME MODULE [PYTHON ...] ENVIRONMENT ...): a unittest module of this folder.
function(oddsmith_script_test name module)
  cmake_parse_arguments(SCRIPT "" "PYTHON" "ENVIRONMENT" ${ARGN})
  if(NOT SCRIPT_PYTHON)
    set(SCRIPT_PYTHON Python3::Interpreter)
  endif()
  add_test(NAME ${name}
    COMMAND "${SCRIPT_PYTHON}" -B "${PROJECT_SOURCE_DIR}/tests/run_unittest.py" ${module}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT "${SCRIPT_ENVIRONMENT};ODDSMITH_DATA=${ODDSMITH_DATA};ODDSMITH_SANITIZE=${ODDSMITH_SANITIZE}")
endfunction()
