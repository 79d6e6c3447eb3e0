oddsmith_layer(compile
  SOURCES
    chances.cpp compile.cpp elimination.cpp tabulate.cpp
    clusters/polynomial.cpp clusters/sums.cpp
    factors/buckets.cpp factors/factor_circuit.cpp factors/families.cpp factors/potentials.cpp
    factors/reduction.cpp factors/residuals.cpp factors/search.cpp factors/tabulation.cpp
    general/cycles.cpp general/dot.cpp general/event_diagram.cpp
    general/leaf_coins.cpp general/problem.cpp general/variable_order.cpp
    network/blocks.cpp network/boundary.cpp network/cluster_tree.cpp
    network/conditioned.cpp network/decomposition.cpp network/join_frame.cpp
    network/network_circuit.cpp network/sites.cpp network/states.cpp
    sdd/event_sdd.cpp
  USES oddsmith_model oddsmith_diagram oddsmith_circuit)
