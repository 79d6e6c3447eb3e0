if(NOT ODDSMITH_MINIZINC)
  return()
endif()

find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
foreach(suite globals models predicates program)
  add_test(NAME minizinc.${suite}
    COMMAND Python3::Interpreter -B -m unittest test_${suite}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(minizinc.${suite} PROPERTIES
    ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND}" TIMEOUT 600)
endforeach()
