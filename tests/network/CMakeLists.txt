oddsmith_test(network
  SOURCES cases.cpp problems_test.cpp sampling_test.cpp
  USES oddsmith_api oddsmith_oracle)
