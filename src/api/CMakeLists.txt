oddsmith_layer(api
  SOURCES
    compile_tunables.cpp describe.cpp evidence.cpp itemsets.cpp job.cpp methods.cpp mine.cpp
    oddsmith.cpp optimise.cpp searching.cpp strategy_file.cpp tasks.cpp tunables.cpp
  USES oddsmith_logic oddsmith_search oddsmith_mip nlohmann_json::nlohmann_json)
add_library(oddsmith::oddsmith ALIAS oddsmith_api)
add_subdirectory(incremental)
add_subdirectory(network)
add_subdirectory(papers)
add_subdirectory(policy)
