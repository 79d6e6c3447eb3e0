oddsmith_layer(mdd_gecode
  SOURCES
    graph.cpp live_graph.cpp mandatory.cpp products.cpp rows.cpp
    gecode/allen.cpp gecode/cost.cpp gecode/dispersion.cpp gecode/exact_total.cpp gecode/path.cpp
    gecode/probability.cpp gecode/row.cpp gecode/soft.cpp
  USES oddsmith_mdd Gecode::set Gecode::int)
add_library(oddsmith::mdd_gecode ALIAS oddsmith_mdd_gecode)
