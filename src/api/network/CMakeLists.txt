target_sources(oddsmith_api PRIVATE
  accounts.cpp clusters.cpp compare.cpp curve.cpp exact.cpp fallback.cpp formula.cpp links.cpp load.cpp mining.cpp
  picture.cpp plan_check.cpp plan_file.cpp planner.cpp pose.cpp program.cpp run.cpp sampled.cpp
  tunables.cpp usage.cpp)
target_link_libraries(oddsmith_api PUBLIC oddsmith_network oddsmith_sampling)
