oddsmith_test(logic
  SOURCES
    cases_test.cpp
    decisions_test.cpp
    errors_test.cpp
    ground_text_test.cpp
    rewrite_test.cpp
    semantics_test.cpp
    syntax_test.cpp
  USES oddsmith_logic oddsmith_oracle nlohmann_json::nlohmann_json)
