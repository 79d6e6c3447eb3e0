if(NOT SKBUILD)
  set(Python_EXECUTABLE "${PROJECT_BINARY_DIR}/python-env/bin/python")
endif()
find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR
    "Python 3.11 or later was not found with its headers. On Debian, install python3-dev.")
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "nanobind was not found. Run: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

nanobind_add_module(_core NB_SUPPRESS_WARNINGS
  bindings/diagrams.cpp bindings/module.cpp bindings/networks.cpp bindings/inference.cpp bindings/programs.cpp)
target_compile_definitions(_core PRIVATE ODDSMITH_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE oddsmith_report oddsmith_mdd oddsmith_flags)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
# nanobind's own sources are not ours to merge or to lint.
get_target_property(runtime _core LINK_LIBRARIES)
list(FILTER runtime INCLUDE REGEX "^nanobind")
set_target_properties(${runtime} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

# The package holds the program and its modules too, side by side.
get_property(modules GLOBAL PROPERTY ODDSMITH_MODULES)
set(parts _core oddsmith ${modules})
set(in_package COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS ${parts} DESTINATION oddsmith ${in_package})
add_custom_target(python_parts DEPENDS ${parts})
if(SKBUILD)
  install(PROGRAMS bin/oddsmith DESTINATION "${SKBUILD_SCRIPTS_DIR}" ${in_package})
else()
  # The same package in the build folder, where the environment of `make python` finds it.
  install(DIRECTORY oddsmith DESTINATION . ${in_package} PATTERN __pycache__ EXCLUDE)
  add_custom_target(python_package ALL
    COMMAND "${CMAKE_COMMAND}" -E rm -rf package
    COMMAND "${CMAKE_COMMAND}" --install . --component python --prefix package > package.log
    DEPENDS ${parts})
  add_dependencies(programs python_package)
endif()
