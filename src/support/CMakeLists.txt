oddsmith_layer(support
  SOURCES error.cpp limits.cpp source.cpp
  USES fmt::fmt)
