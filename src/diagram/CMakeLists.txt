oddsmith_layer(diagram
  SOURCES
    bdd/apply.cpp
    bdd/engine.cpp
    bdd/manager.cpp
    bdd/node_store.cpp
    bdd/reorder/annealing.cpp
    bdd/reorder/block_sifter.cpp
    bdd/reorder/genetic.cpp
    bdd/reorder/group_sifting.cpp
   
    bdd/reorder/reorder.cpp
   
    bdd/reorder/swapper.cpp
   
    bdd/reorder/symmetry.cpp
    bdd/reorder/window.cpp
    sdd/apply.cpp
    sdd/manager.cpp
    sdd/moves.cpp
    sdd/node_store.cpp
    sdd/vtree.cpp
    sdd/vtree_search.cpp
  USES oddsmith_support)
