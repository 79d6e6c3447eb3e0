#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> papers_tunables() {
  using namespace declare;
  return {
      choice("branch.heuristic", FIELD(branch.heuristic),
             {"top", "bottom", "derivative", "influence", "betweenness", "triangle", "similarity",
              "simmelian", "degree", "forest-fire", "random"},
             "method=scmd-*|cp-*", "How the next decision is picked"),
      choice("branch.value", FIELD(branch.value), {"0", "1"}, "method=scmd-*|cp-*",
             "The value tried first; 1 takes the highest score first, and 0 the lowest"),
      number("branch.time-steps", FIELD(branch.time_steps), 1, 1000, "branch.heuristic=influence",
             "Steps in which influence spreads"),
      number("branch.cascades", FIELD(branch.cascades), 1, 1e6, "branch.heuristic=influence",
             "Cascades simulated from each node"),
      number("branch.node-samples", FIELD(branch.node_samples), 1, 1e6,
             "branch.heuristic=betweenness", "Nodes from which shortest paths are counted"),
      number("branch.fire-probability", FIELD(branch.fire_probability), 0, 1,
             "branch.heuristic=forest-fire", "Chance that a fire crosses an edge"),
      number("branch.edges-burnt", FIELD(branch.edges_burnt), 0, 1000,
             "branch.heuristic=forest-fire", "Crossings in all, as a multiple of the edges"),
      choice("mip.solver", FIELD(mip_solver), {"auto", "highs", "cbc"}, "method=mip",
             "The program to run; auto is HiGHS if that is on the PATH"),
  };
}

}  // namespace oddsmith
