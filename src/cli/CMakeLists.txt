file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(oddsmith
  arguments.cpp watchdog.cpp console.cpp file_guard.cpp python_commands.cpp interrupt.cpp
  main.cpp session.cpp ${commands})
set_source_files_properties(arguments.cpp PROPERTIES
  COMPILE_DEFINITIONS ODDSMITH_VERSION="${PROJECT_VERSION}")
set_source_files_properties(watchdog.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(oddsmith PRIVATE oddsmith_report oddsmith_mdd CLI11::CLI11 oddsmith_flags)
set_target_properties(oddsmith PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
add_dependencies(programs oddsmith)
install(TARGETS oddsmith)
