oddsmith_test(incremental
  SOURCES families_test.cpp methods_test.cpp
  USES oddsmith_api oddsmith_oracle)
