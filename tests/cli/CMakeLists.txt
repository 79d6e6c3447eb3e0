file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
list(TRANSFORM suites REPLACE "^test_(.*)\\.py$" "\\1")
foreach(suite ${suites})
  oddsmith_script_test(cli.${suite} test_${suite}
    ENVIRONMENT "ODDSMITH=$<TARGET_FILE:oddsmith>")
endforeach()
