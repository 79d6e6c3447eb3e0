oddsmith_layer(posing
  SOURCES links.cpp load.cpp plan_file.cpp pose.cpp usage.cpp ../strategy_file.cpp
  USES oddsmith_model oddsmith_network nlohmann_json::nlohmann_json)
