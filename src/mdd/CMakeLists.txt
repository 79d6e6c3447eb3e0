# GMP counts the tuples. It is linked statically, as loading it would slow every start.
find_library(GMP_STATIC_LIBRARY libgmp.a)
if(NOT GMP_STATIC_LIBRARY)
  message(FATAL_ERROR "GMP was not found. On Debian, install libgmp-dev.")
endif()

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
  USES oddsmith_support oddsmith_table ${GMP_STATIC_LIBRARY})
add_library(oddsmith::mdd ALIAS oddsmith_mdd)
