oddsmith_test(support
  SOURCES support_test.cpp
  USES oddsmith_support)
