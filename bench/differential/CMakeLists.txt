if(NOT ODDSMITH_TESTS)  # The oracle is built with the tests.
  return()
endif()
add_executable(differential EXCLUDE_FROM_ALL
  graph_problems.cpp judge.cpp main.cpp numbers.cpp program_problems.cpp setups.cpp)
target_compile_options(differential PRIVATE -O1)
target_link_libraries(differential PRIVATE oddsmith_api oddsmith_oracle oddsmith_flags)
set_target_properties(differential PROPERTIES UNITY_BUILD ON)
