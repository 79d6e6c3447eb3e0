target_sources(oddsmith_api PRIVATE fallback.cpp families.cpp growing.cpp tunables.cpp)
target_link_libraries(oddsmith_api PUBLIC oddsmith_incremental)
