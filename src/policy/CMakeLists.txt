# Apart from the rest, so that the module holds no copy of the grounder.
oddsmith_layer(policy_model
  SOURCES
    model/assessment.cpp
    model/expressions.cpp
    model/goal.cpp
    model/policy.cpp
    model/problem.cpp
    model/scenarios.cpp
    model/substitution.cpp
  USES oddsmith_support)

oddsmith_layer(policy
  SOURCES
    read/early_tests.cpp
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
    linear.cpp
    methods.cpp
    testbed.cpp
  USES oddsmith_policy_model oddsmith_logic oddsmith_mip)
add_dependencies(oddsmith_policy oddsmith_lp_module)

oddsmith_module(policy
  SOURCES gecode/entry.cpp gecode/poster.cpp gecode/supports.cpp
  USES oddsmith_policy_model Gecode::int Gecode::search)
