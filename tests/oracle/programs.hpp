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

}  // namespace oddsmith::oracle
