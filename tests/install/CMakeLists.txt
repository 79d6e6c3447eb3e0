oddsmith_script_test(install.consumers test_install
  ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR}" "CMAKE=${CMAKE_COMMAND}" "CXX=${CMAKE_CXX_COMPILER}")
