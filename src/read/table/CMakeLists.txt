find_library(ZLIB_STATIC_LIBRARY NAMES libz.a z)
if(NOT ZLIB_STATIC_LIBRARY)
  message(FATAL_ERROR "zlib was not found. On Debian, install zlib1g-dev.")
endif()

oddsmith_layer(table
  SOURCES dialect.cpp gzip.cpp number.cpp reader.cpp splitter.cpp text.cpp writer.cpp
  USES oddsmith_support "${ZLIB_STATIC_LIBRARY}")
