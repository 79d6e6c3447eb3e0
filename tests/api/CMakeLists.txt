oddsmith_test(api
  SOURCES cases_test.cpp final_check_test.cpp fronts_test.cpp inference_test.cpp network_test.cpp precision_test.cpp
    program_test.cpp proposal_test.cpp rounding_test.cpp published_test.cpp
  USES oddsmith_api oddsmith_oracle)
