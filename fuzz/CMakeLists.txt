# The targets are declared in every build, so that they are linted with their own flags.
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL
  graphical.cpp main.cpp networks.cpp programs.cpp solutions.cpp tables.cpp workbooks.cpp)
target_link_libraries(fuzz_targets PUBLIC
  oddsmith_graphical oddsmith_logic oddsmith_mdd oddsmith_network oddsmith_flags)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD ON)

if(ODDSMITH_SANITIZE STREQUAL "fuzzer")
  # These readers need nothing else of their layers, which take long to build.
  file(GLOB readers "${PROJECT_SOURCE_DIR}/src/policy/read/*.cpp")
  list(APPEND readers "${PROJECT_SOURCE_DIR}/src/methods/reference/mip/verdict.cpp")
  add_executable(fuzzer EXCLUDE_FROM_ALL ${readers})
  target_link_libraries(fuzzer PRIVATE
    fuzz_targets oddsmith_policy_model oddsmith_posing nlohmann_json::nlohmann_json)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
