oddsmith_test(table
  SOURCES table_test.cpp
  USES oddsmith_table)
