oddsmith_layer(report
  SOURCES
    html.cpp inference.cpp json.cpp problog.cpp result_page.cpp table.cpp
    network/chart.cpp network/drawing.cpp network/layout.cpp network/page.cpp
    network/geojson.cpp network/prose.cpp network/scale.cpp network/text.cpp
  USES oddsmith_api oddsmith_table)
add_subdirectory(policy)
