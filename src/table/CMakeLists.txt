add_library(oddsmith_table INTERFACE)
