oddsmith_layer(methods
  SOURCES
    greedy.cpp priced_rows.cpp trim.cpp wide_range.cpp
    branching/gains.cpp branching/intervals.cpp branching/pruner.cpp branching/relaxation.cpp
    branching/tangents.cpp branching/tree.cpp
    clusters/climb.cpp clusters/cover.cpp clusters/seed_search.cpp clusters/seeding.cpp
    elimination/and_or.cpp elimination/diagram_search.cpp elimination/induction.cpp
    elimination/likeliest.cpp elimination/mini_buckets.cpp elimination/policy_search.cpp
    elimination/requisite.cpp
    fronts/front.cpp fronts/front_maker.cpp fronts/fronts.cpp fronts/goals.cpp fronts/layout.cpp
    fronts/capacities.cpp fronts/lifter.cpp fronts/passes.cpp fronts/pricing.cpp fronts/rivals.cpp
    fronts/scorer.cpp fronts/sieve.cpp fronts/thinner.cpp fronts/workbench.cpp
    inference/estimates.cpp inference/expectations.cpp inference/proofs.cpp inference/proposal.cpp inference/worlds.cpp
    thresholds/detours.cpp thresholds/readings.cpp thresholds/thresholds.cpp
  USES oddsmith_compile oddsmith_sampling)
add_subdirectory(sampling)
add_subdirectory(reference/incremental)
add_subdirectory(reference/mip)
add_subdirectory(reference/cp)
