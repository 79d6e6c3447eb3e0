oddsmith_layer(compile
  SOURCES
    chances.cpp compile.cpp fold.cpp
    network/arcs.cpp network/blocks.cpp network/boundary.cpp network/cluster_tree.cpp
    network/decomposition.cpp network/network_circuit.cpp network/recognise.cpp network/sites.cpp
    network/states.cpp
  USES oddsmith_model oddsmith_circuit)
