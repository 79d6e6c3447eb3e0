oddsmith_layer(sampling
  SOURCES
    certainty.cpp chooser.cpp compliance.cpp confidence.cpp refinement.cpp estimate.cpp reach_kernel.cpp sampler.cpp
    simulation.cpp worlds.cpp
    edges/cut_search.cpp edges/cuts.cpp edges/explorer.cpp edges/master.cpp
    edges/paths.cpp edges/pool.cpp edges/refinement.cpp edges/routes.cpp edges/scorer.cpp edges/shortlist.cpp
    edges/survey.cpp
    edges/swaps.cpp edges/world_search.cpp
    seeds/branching.cpp seeds/components.cpp seeds/exchange.cpp seeds/lagrangian.cpp seeds/pool.cpp
    seeds/pool_search.cpp seeds/refinement.cpp seeds/reverse.cpp seeds/scorer.cpp
    seeds/effects.cpp
    whole/blocking.cpp whole/climb.cpp whole/effects.cpp whole/intervals.cpp whole/judge.cpp
    whole/live_graph.cpp whole/race.cpp whole/refinement.cpp
  USES oddsmith_model)
# Highway includes this file in itself, once for each instruction set.
set_source_files_properties(reach_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(oddsmith_sampling SYSTEM PRIVATE "${HIGHWAY_INCLUDE_DIR}")

oddsmith_module(lp WRAPPER SOURCES ../lp/cbc.cpp ../lp/clp.cpp USES Coin::Cbc)
add_dependencies(oddsmith_sampling oddsmith_lp_module)
