# scripts/wheel gives this project to the build back end, so that the wheel takes the programs of a
# build folder and nothing is compiled again.
cmake_minimum_required(VERSION 3.25)
project(oddsmith_prebuilt LANGUAGES NONE)

add_custom_target(python_parts)
install(DIRECTORY "${ODDSMITH_BUILD}/python/package/oddsmith" DESTINATION . COMPONENT python
  USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(PROGRAMS ../bin/oddsmith DESTINATION "${SKBUILD_SCRIPTS_DIR}" COMPONENT python)
