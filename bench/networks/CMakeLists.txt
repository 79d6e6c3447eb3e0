find_package(Threads REQUIRED)
add_executable(cascade EXCLUDE_FROM_ALL cascade.cpp)
target_link_libraries(cascade PRIVATE Threads::Threads oddsmith_flags)
