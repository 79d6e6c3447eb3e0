oddsmith_test(network
  SOURCES cases.cpp clusters_test.cpp decomposition_test.cpp problems_test.cpp sampling_test.cpp seeds_test.cpp
    edges_test.cpp planning_test.cpp stopped_test.cpp
  USES oddsmith_api oddsmith_oracle)
