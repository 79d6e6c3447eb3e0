oddsmith_layer(api
  SOURCES
    config.cpp expectation.cpp inference.cpp likeliest.cpp network.cpp oddsmith.cpp policy.cpp
    program.cpp tasks.cpp
  USES oddsmith_solve)
# A configuration is a few lines, and the parser takes long to optimise.
set_source_files_properties(config.cpp PROPERTIES COMPILE_OPTIONS ${ODDSMITH_QUICK_TO_BUILD})
target_include_directories(oddsmith_api SYSTEM PRIVATE "${TOML_INCLUDE_DIR}")
add_library(oddsmith::oddsmith ALIAS oddsmith_api)

# For programs that post our constraints in their own Gecode models.
oddsmith_layer(gecode
  SOURCES gecode.cpp
  USES oddsmith_api oddsmith_propagators Gecode::search)
add_library(oddsmith::gecode ALIAS oddsmith_gecode)
