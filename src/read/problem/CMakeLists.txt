oddsmith_layer(posing
  SOURCES
    chances.cpp items.cpp links.cpp load.cpp places.cpp plan_file.cpp pose.cpp scenarios.cpp
    targets.cpp upgrades.cpp usage.cpp ../strategy_file.cpp
  USES oddsmith_model oddsmith_network nlohmann_json::nlohmann_json)
