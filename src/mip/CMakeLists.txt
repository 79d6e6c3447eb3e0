oddsmith_layer(mip
  SOURCES formats.cpp
  USES oddsmith_support)
