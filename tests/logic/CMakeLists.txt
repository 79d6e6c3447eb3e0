oddsmith_test(logic
  SOURCES
    decisions_test.cpp
  USES oddsmith_logic oddsmith_oracle nlohmann_json::nlohmann_json)
