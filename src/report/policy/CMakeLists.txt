target_sources(oddsmith_report PRIVATE json.cpp tree.cpp)
