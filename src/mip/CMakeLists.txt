add_library(oddsmith_mip INTERFACE)
