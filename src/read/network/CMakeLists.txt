oddsmith_layer(network
  SOURCES
    finder.cpp graph.cpp ids.cpp join.cpp lists.cpp numbers.cpp repeats.cpp
    selector.cpp sheet.cpp
    columns/choice.cpp columns/rules.cpp columns/service.cpp columns/unread.cpp columns/ways.cpp
    columns/words.cpp
    formats/detect.cpp formats/edge_table.cpp formats/gml.cpp formats/graphml.cpp
    formats/matpower.cpp formats/matrix_market.cpp formats/pajek.cpp formats/records.cpp
    formats/direction_comment.cpp formats/lookalikes.cpp formats/networkx.cpp formats/table_head.cpp
    formats/entities.cpp formats/opening.cpp formats/matlab.cpp formats/arithmetic.cpp
    formats/node_table.cpp formats/adjacency.cpp formats/dot.cpp formats/epanet.cpp
    formats/geojson.cpp formats/gexf.cpp formats/json_tree.cpp formats/node_link.cpp
    formats/point_table.cpp formats/tntp.cpp
  USES oddsmith_table nlohmann_json::nlohmann_json)

oddsmith_module(dot WRAPPER SOURCES formats/dot_module.cpp USES "${CGRAPH_LIBRARY}")
target_include_directories(oddsmith_dot_module SYSTEM PRIVATE
  "${CGRAPH_INCLUDE_DIR}" "${CGRAPH_INCLUDE_DIR}/graphviz")
add_dependencies(oddsmith_network oddsmith_dot_module)
