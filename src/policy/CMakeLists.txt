oddsmith_layer(policy
  SOURCES
    model/assessment.cpp
    model/expressions.cpp
    model/goal.cpp
    model/problem.cpp
    model/scenarios.cpp
    model/substitution.cpp
    read/operations.cpp
    read/read.cpp
    read/translator.cpp
    induction/allowances.cpp
    induction/branching.cpp
    induction/convolution.cpp
    induction/count.cpp
    induction/fronts.cpp
    induction/graph.cpp
    induction/mixture.cpp
    induction/prices.cpp
    induction/shortlist.cpp
    export/lineariser.cpp
    export/scenario_program.cpp
    methods.cpp
    testbed.cpp
  USES oddsmith_logic oddsmith_mip)

oddsmith_module(policy
  SOURCES gecode/entry.cpp gecode/poster.cpp gecode/supports.cpp
  USES oddsmith_policy Gecode::int Gecode::search)
