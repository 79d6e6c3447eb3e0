target_sources(oddsmith_report PRIVATE json.cpp tables.cpp tree.cpp)
