oddsmith_layer(model
  SOURCES coin.cpp dependencies.cpp formula.cpp goal.cpp simplify.cpp
  USES oddsmith_support)
