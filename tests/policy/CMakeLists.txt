oddsmith_test(policy
  SOURCES oracle.cpp policy_test.cpp
  USES oddsmith_api)
