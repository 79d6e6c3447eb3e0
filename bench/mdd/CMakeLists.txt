add_executable(mdd_bench EXCLUDE_FROM_ALL main.cpp reduction.cpp sentences.cpp workloads.cpp)
target_include_directories(mdd_bench PRIVATE "${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(mdd_bench PRIVATE oddsmith_mdd oddsmith_flags)
