find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
foreach(suite commands bad_input stopping docs)
  add_test(NAME cli.${suite}
    COMMAND Python3::Interpreter -B -m unittest test_${suite}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(cli.${suite} PROPERTIES
    ENVIRONMENT "ODDSMITH=$<TARGET_FILE:oddsmith>" TIMEOUT 600)
endforeach()
