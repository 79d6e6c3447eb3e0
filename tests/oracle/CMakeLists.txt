add_library(oddsmith_oracle STATIC enumeration.cpp graphs.cpp planning.cpp
  planning_statement.cpp policies.cpp programs.cpp)
target_include_directories(oddsmith_oracle PUBLIC "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(oddsmith_oracle PUBLIC oddsmith_model PRIVATE oddsmith_flags)
