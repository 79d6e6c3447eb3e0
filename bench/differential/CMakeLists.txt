if(NOT ODDSMITH_TESTS)  # The oracle is built with the tests.
  return()
endif()
add_executable(differential
  graph_case.cpp graphical_problems.cpp judge.cpp main.cpp
  network_files.cpp network_programs.cpp network_report.cpp
  numbers.cpp planning_problems.cpp policy_problems.cpp program_problems.cpp setups.cpp sum_table.cpp)
target_compile_options(differential PRIVATE ${ODDSMITH_QUICK_TO_BUILD})
target_link_libraries(differential PRIVATE oddsmith_api oddsmith_oracle oddsmith_flags)
set_target_properties(differential PROPERTIES UNITY_BUILD ON)
add_test(NAME differential.sample COMMAND differential 300)
add_test(NAME differential.planning COMMAND differential --planning 300)
