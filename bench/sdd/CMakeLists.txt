add_executable(sdd_replay EXCLUDE_FROM_ALL replay.cpp)
target_link_libraries(sdd_replay PRIVATE oddsmith_diagram ${GMP_STATIC_LIBRARY} oddsmith_flags)
