oddsmith_layer(report
  SOURCES json.cpp table.cpp
  USES oddsmith_api)
