add_library(oddsmith_mdd INTERFACE)
