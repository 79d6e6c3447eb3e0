find_package(Threads REQUIRED)

oddsmith_test(diagram
  SOURCES
    bdd_depth_test.cpp
    bdd_operations_test.cpp
    bdd_reordering_test.cpp
    bdd_resources_test.cpp
    sdd_test.cpp
  USES oddsmith_diagram Threads::Threads)
