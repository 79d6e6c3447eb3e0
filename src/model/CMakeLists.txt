oddsmith_layer(model
  SOURCES
    coin.cpp dependencies.cpp fold.cpp formula.cpp goal.cpp problem.cpp settle.cpp simplify.cpp
    network/arcs.cpp network/normal_form.cpp network/recognise.cpp network/rules.cpp
    network/as_selection.cpp network/restate.cpp network/selection.cpp network/vertex_coins.cpp
  USES oddsmith_support)
