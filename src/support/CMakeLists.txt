oddsmith_layer(support
  SOURCES error.cpp limits.cpp output_file.cpp source.cpp workers.cpp
  USES fmt::fmt TBB::tbb)
