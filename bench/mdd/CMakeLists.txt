add_executable(mdd_bench EXCLUDE_FROM_ALL main.cpp reduction.cpp workloads.cpp)
target_link_libraries(mdd_bench PRIVATE oddsmith_mdd oddsmith_flags)
