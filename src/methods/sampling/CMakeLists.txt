oddsmith_layer(sampling
  SOURCES
    confidence.cpp cover.cpp edge_bound.cpp edge_search.cpp estimate.cpp paths.cpp
    reverse.cpp sampler.cpp seeds.cpp survey.cpp worlds.cpp
  USES oddsmith_model)
