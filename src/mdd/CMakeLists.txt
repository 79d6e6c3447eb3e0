oddsmith_layer(mdd
  SOURCES
    core/context.cpp
    core/diagram.cpp
    core/reduce.cpp
    core/renumber.cpp
    construct/automaton.cpp
    construct/grouping.cpp
    construct/states.cpp
    construct/table.cpp
    construct/unfold.cpp
    operations/editor.cpp
    operations/operations.cpp
    operations/pair_index.cpp
    operations/product.cpp
    operations/subsets.cpp
    files/csv.cpp
    files/distributions.cpp
    files/dot.cpp
    files/format.cpp
    files/words.cpp
    queries/count.cpp
    queries/paths.cpp
    queries/sampler.cpp
    queries/weights.cpp
  USES oddsmith_support oddsmith_table oddsmith_gmp)
add_library(oddsmith::mdd ALIAS oddsmith_mdd)
