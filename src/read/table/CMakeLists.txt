oddsmith_layer(table
  SOURCES
    dialect.cpp gzip.cpp number.cpp reader.cpp splitter.cpp text.cpp writer.cpp xml.cpp
    workbook/archive.cpp workbook/cells.cpp workbook/styles.cpp workbook/workbook.cpp
  USES
    oddsmith_support "${EXPAT_STATIC_LIBRARY}" "${MINIZIP_STATIC_LIBRARY}" "${ZLIB_STATIC_LIBRARY}")
