add_library(oddsmith_c SHARED interface.cpp)
add_library(oddsmith::c ALIAS oddsmith_c)
target_include_directories(oddsmith_c PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(oddsmith_c PRIVATE oddsmith_report oddsmith_flags)
target_link_options(oddsmith_c PRIVATE LINKER:--no-undefined LINKER:--exclude-libs,ALL)
set_target_properties(oddsmith_c PROPERTIES
  OUTPUT_NAME oddsmith SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
