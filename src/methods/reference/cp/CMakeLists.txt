oddsmith_layer(cp
  SOURCES
    monotonicity.cpp score.cpp solve.cpp
    heuristics/graph.cpp heuristics/local_scores.cpp heuristics/order.cpp heuristics/walk_scores.cpp
    sweeps/circuit_sweepers.cpp sweeps/incremental.cpp sweeps/obdd_sweepers.cpp
  USES oddsmith_mip)

oddsmith_layer(propagators
  SOURCES gecode/cover_size.cpp gecode/decomposition.cpp gecode/scmd.cpp
  USES oddsmith_cp Gecode::float Gecode::int)

oddsmith_module(cp
  SOURCES gecode/search.cpp
  USES oddsmith_propagators Gecode::search)
