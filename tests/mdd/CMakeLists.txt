oddsmith_test(mdd
  SOURCES building_test.cpp operations_test.cpp queries_test.cpp
  USES oddsmith_mdd)

foreach(example big_numbers verse)
  add_executable(mdd_${example} "${PROJECT_SOURCE_DIR}/examples/mdd/${example}.cpp")
  target_link_libraries(mdd_${example} PRIVATE oddsmith_mdd oddsmith_flags)
  set_target_properties(mdd_${example} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/examples")
endforeach()

find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
add_test(NAME mdd.examples
  COMMAND Python3::Interpreter -B -m unittest test_examples
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(mdd.examples PROPERTIES
  ENVIRONMENT "EXAMPLES=${PROJECT_BINARY_DIR}/examples;ODDSMITH_SHARED_DIR=${ODDSMITH_SHARED_DIR}"
  TIMEOUT 600)
