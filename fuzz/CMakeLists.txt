# The targets are declared in every build, so that they are linted with their own flags.
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL main.cpp networks.cpp programs.cpp tables.cpp)
target_link_libraries(fuzz_targets PUBLIC oddsmith_logic oddsmith_mdd oddsmith_network oddsmith_flags)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD ON)

if(ODDSMITH_FUZZ)
  # The reader of strategies needs nothing else of its layer, which takes long to build.
  add_executable(fuzzer EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/src/api/strategy_file.cpp")
  target_link_libraries(fuzzer PRIVATE fuzz_targets nlohmann_json::nlohmann_json)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
