target_sources(oddsmith_api PRIVATE diagram.cpp expectation.cpp methods.cpp tunables.cpp)
target_link_libraries(oddsmith_api PUBLIC oddsmith_cp)
# Whatever can run a method needs the module at run time, but can be compiled without it.
add_library(oddsmith_modules INTERFACE)
add_dependencies(oddsmith_modules oddsmith_cp_module)
target_link_libraries(oddsmith_api INTERFACE oddsmith_modules)

# For programs that post our constraints in their own Gecode models.
oddsmith_layer(gecode
  SOURCES gecode.cpp
  USES oddsmith_api oddsmith_propagators Gecode::search)
add_library(oddsmith::gecode ALIAS oddsmith_gecode)
