oddsmith_layer(solve
  SOURCES
    conclude.cpp evidence.cpp influence.cpp job.cpp options.cpp policy.cpp run.cpp solve.cpp workspace.cpp
    auto/dense_core.cpp auto/portfolio.cpp auto/schedule.cpp
    infer/beliefs.cpp infer/draws.cpp infer/learn.cpp infer/likeliest.cpp
    infer/programs.cpp infer/rough.cpp
    methods/circuit.cpp methods/clusters.cpp methods/elimination.cpp methods/incremental.cpp
    methods/methods.cpp methods/pipeline.cpp methods/sampling.cpp
    network/baseline.cpp network/curve.cpp network/picks.cpp network/picture.cpp
    network/questions.cpp network/run.cpp network/shortfall.cpp
    precision/audit.cpp precision/centring.cpp precision/doubts.cpp precision/resolve.cpp
    reuse/carryover.cpp reuse/dials.cpp reuse/ground.cpp
  USES
    oddsmith_graphical oddsmith_logic oddsmith_posing oddsmith_methods oddsmith_sampling oddsmith_incremental
    oddsmith_cp oddsmith_policy)

# Whatever can run a method needs the modules at run time, but can be compiled without them.
add_library(oddsmith_modules INTERFACE)
add_dependencies(oddsmith_modules oddsmith_cp_module oddsmith_policy_module)
target_link_libraries(oddsmith_solve INTERFACE oddsmith_modules)
