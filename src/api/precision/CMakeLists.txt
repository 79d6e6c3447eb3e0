target_sources(oddsmith_api PRIVATE audit.cpp centring.cpp doubts.cpp resolve.cpp)
