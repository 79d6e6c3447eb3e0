find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
list(TRANSFORM suites REPLACE "^test_(.*)\\.py$" "\\1")
foreach(suite ${suites})
  add_test(NAME cli.${suite}
    COMMAND Python3::Interpreter -B -m unittest test_${suite}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(cli.${suite} PROPERTIES
    ENVIRONMENT "ODDSMITH=$<TARGET_FILE:oddsmith>;ODDSMITH_SHARED_DIR=${ODDSMITH_SHARED_DIR}"
    TIMEOUT 600)
endforeach()
