file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
list(TRANSFORM suites REPLACE "^test_(.*)\\.py$" "\\1")
foreach(suite ${suites})
  add_test(NAME python.${suite}
    COMMAND "${PROJECT_BINARY_DIR}/python-env/bin/python" -m unittest test_${suite}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(python.${suite} PROPERTIES
    ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR};ODDSMITH_SHARED_DIR=${ODDSMITH_SHARED_DIR}"
    TIMEOUT 600)
endforeach()
