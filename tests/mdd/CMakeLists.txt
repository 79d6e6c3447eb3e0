oddsmith_test(mdd
  SOURCES building_test.cpp operations_test.cpp queries_test.cpp
  USES oddsmith_mdd)

foreach(example big_numbers verse)
  add_executable(mdd_${example} "${PROJECT_SOURCE_DIR}/examples/mdd/${example}.cpp")
  target_link_libraries(mdd_${example} PRIVATE oddsmith_mdd oddsmith_flags)
  set_target_properties(mdd_${example} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/examples")
endforeach()

oddsmith_script_test(mdd.examples test_examples
  ENVIRONMENT "EXAMPLES=${PROJECT_BINARY_DIR}/examples")
