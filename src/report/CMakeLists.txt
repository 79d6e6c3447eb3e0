oddsmith_layer(report
  SOURCES html.cpp json.cpp problog.cpp table.cpp
  USES oddsmith_api oddsmith_table)
add_subdirectory(policy)
