find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
add_test(NAME install.consumers
  COMMAND Python3::Interpreter -B -m unittest test_install
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(install.consumers PROPERTIES
  ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND};CXX=${CMAKE_CXX_COMPILER}"
  TIMEOUT 600)
