oddsmith_layer(api
  SOURCES
    compile_tunables.cpp conclusion.cpp config.cpp describe.cpp evidence.cpp itemsets.cpp job.cpp
    methods.cpp mine.cpp oddsmith.cpp optimise.cpp searching.cpp strategy_file.cpp
    tasks.cpp tunables.cpp
  USES oddsmith_logic oddsmith_methods oddsmith_mip nlohmann_json::nlohmann_json)
# A configuration is a few lines, and the parser takes long to optimise.
set_source_files_properties(config.cpp PROPERTIES COMPILE_OPTIONS ${ODDSMITH_QUICK_TO_BUILD})
target_include_directories(oddsmith_api SYSTEM PRIVATE "${TOML_INCLUDE_DIR}")
add_library(oddsmith::oddsmith ALIAS oddsmith_api)
add_subdirectory(incremental)
add_subdirectory(network)
add_subdirectory(papers)
add_subdirectory(policy)
add_subdirectory(precision)
add_subdirectory(reuse)
