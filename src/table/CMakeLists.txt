oddsmith_layer(table
  SOURCES dialect.cpp number.cpp reader.cpp splitter.cpp text.cpp writer.cpp
  USES oddsmith_support)
