oddsmith_layer(api
  SOURCES
    describe.cpp evidence.cpp job.cpp oddsmith.cpp optimise.cpp strategy_file.cpp tasks.cpp
    tunables.cpp
  USES oddsmith_logic oddsmith_search nlohmann_json::nlohmann_json)
add_library(oddsmith::oddsmith ALIAS oddsmith_api)
