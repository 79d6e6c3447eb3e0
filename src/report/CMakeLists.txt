oddsmith_layer(report
  SOURCES json.cpp problog.cpp table.cpp
  USES oddsmith_api)
add_subdirectory(policy)
