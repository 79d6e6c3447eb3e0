add_library(oddsmith_cp INTERFACE)
