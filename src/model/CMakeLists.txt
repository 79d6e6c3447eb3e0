oddsmith_layer(model
  SOURCES formula.cpp
  USES oddsmith_support)
