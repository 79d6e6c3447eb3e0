file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
list(TRANSFORM suites REPLACE "^test_(.*)\\.py$" "\\1")
foreach(suite ${suites})
  oddsmith_script_test(python.${suite} test_${suite}
    PYTHON "${PROJECT_BINARY_DIR}/python-env/bin/python"
    ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR}")
endforeach()
