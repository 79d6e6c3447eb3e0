find_library(EXPAT_STATIC_LIBRARY NAMES libexpat.a expat)
if(NOT EXPAT_STATIC_LIBRARY)
  message(FATAL_ERROR "Expat was not found. On Debian, install libexpat1-dev.")
endif()

oddsmith_layer(network
  SOURCES
    finder.cpp graph.cpp ids.cpp join.cpp lists.cpp numbers.cpp repeats.cpp
    selector.cpp sheet.cpp
    columns/choice.cpp columns/rules.cpp columns/service.cpp columns/unread.cpp columns/ways.cpp
    columns/words.cpp
    formats/detect.cpp formats/edge_table.cpp formats/gml.cpp formats/graphml.cpp
    formats/matpower.cpp formats/matrix_market.cpp formats/pajek.cpp formats/records.cpp
    formats/direction_comment.cpp formats/lookalikes.cpp formats/networkx.cpp formats/table_head.cpp
    formats/entities.cpp formats/foreign.cpp formats/matlab.cpp formats/arithmetic.cpp
    formats/node_table.cpp
  USES oddsmith_table "${EXPAT_STATIC_LIBRARY}")
