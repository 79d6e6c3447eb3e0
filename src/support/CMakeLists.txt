oddsmith_layer(support
  SOURCES error.cpp limits.cpp source.cpp workers.cpp
  USES fmt::fmt TBB::tbb)
