#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> incremental_tunables() {
  using namespace declare;
  return {
      flag("dfs.subset-pruning", FIELD(incremental.subset_pruning), "method=dfs|*incremental",
           "Skip strategies that a leaf just visited is known to beat"),
      flag("dfs.validity-check", FIELD(incremental.validity_check), "method=dfs|*incremental",
           "Skip a constraint that the last choice cannot have broken"),
      number("lazy.growth", FIELD(incremental.growth), 1, 1e6, "method=lazy-incremental",
             "Factor on the number of coins restored at each step"),
      flag("lazy.fallback", FIELD(incremental.fallback), "method=auto",
           "Turn to lazy-incremental where compiling is slow or fails"),
  };
}

}  // namespace oddsmith
