#pragma once

#include <string>

#include "support/random.hpp"

namespace oddsmith::oracle {

struct ProgramRecipe {
  int decisions = 4;
  bool cycles = true;
  bool negation = true;
  bool evidence = true;
};

/// A small stratified program with disjunctions, an objective and mixed bounds. Its atoms are `a0`
/// and so on, and its decisions `d0` and so on.
[[nodiscard]] std::string random_program(Random& random, const ProgramRecipe& recipe);

/// A small program whose atoms lie on cycles. Their links are guarded by coins that may be certain,
/// and by some or all heads of disjunctions, whose decimal labels mostly add up to just 1.
[[nodiscard]] std::string random_guarded_program(Random& random, const ProgramRecipe& recipe);

}  // namespace oddsmith::oracle
