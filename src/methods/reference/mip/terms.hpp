#pragma once

#include <algorithm>
#include <vector>

#include "methods/reference/mip/program.hpp"
#include "support/repeats.hpp"

namespace oddsmith::mip {

/// Leaves one term for each variable, in their order, and none whose coefficient is 0.
inline void merge(std::vector<Term>& terms) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Term& a, const Term& b) { return a.variable < b.variable; });
  add_up_runs(terms, &Term::variable, &Term::coefficient);
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

}  // namespace oddsmith::mip
