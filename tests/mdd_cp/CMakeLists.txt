oddsmith_test(mdd_cp
  SOURCES channel_test.cpp paths_test.cpp statistics_test.cpp
  USES oddsmith::mdd_gecode Gecode::search)
