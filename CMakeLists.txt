cmake_minimum_required(VERSION 3.25)
project(oddsmith VERSION 0.1.0 LANGUAGES CXX)

option(ODDSMITH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ODDSMITH_MINIZINC "Build the MiniZinc back end" ON)
option(ODDSMITH_WERROR "Treat compiler warnings as errors" OFF)
set(default_data "$ENV{ODDSMITH_DATA}")
if(NOT default_data)
  set(default_data data)  # Where `make data` puts it.
endif()
cmake_path(ABSOLUTE_PATH default_data NORMALIZE)
set(ODDSMITH_DATA "${default_data}"
    CACHE PATH "Folder of the public data; tests that need it are skipped where it is absent")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)  # The layers are linked into modules too.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Sanitizers.cmake)
include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_custom_target(programs)  # What `make` builds.
add_subdirectory(src)
include(cmake/Install.cmake)
# The Python package is built for pip, and wherever scripts/python-env has made its environment.
if(SKBUILD OR EXISTS "${PROJECT_BINARY_DIR}/python-env/requirements.txt")
  add_subdirectory(python)
endif()
if(ODDSMITH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
add_subdirectory(bench)
add_subdirectory(fuzz)
