oddsmith_layer(incremental
  SOURCES
    depth_first.cpp full_diagram.cpp growing_diagrams.cpp power_law.cpp families.cpp
    trend_diagram.cpp trends.cpp weigher.cpp
  USES oddsmith_methods)
