target_sources(oddsmith_api PRIVATE carryover.cpp evaluator.cpp ground.cpp program.cpp)
