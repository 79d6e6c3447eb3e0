#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "support/limits.hpp"
#include "support/repeats.hpp"

namespace oddsmith::mip {

struct Variable {
  double lower = 0;  ///< Both bounds are finite.
  double upper = 1;
  bool integer = false;
  std::string label = {};  ///< The user's name for it, if any. A file has it in a comment only.
};

struct Term {
  std::uint32_t variable;
  double coefficient;
};

enum class Sense : std::uint8_t { at_least, at_most, equal };

/// A variable may occur in several terms, and there may be none.
struct Row {
  std::vector<Term> terms;
  Sense sense = Sense::at_least;
  double side = 0;
};

/// A mixed integer linear program.
struct Program {
  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Term> objective;
  double constant = 0;  ///< Of the objective.
  bool maximize = false;

  std::uint32_t add(Variable variable) {
    variables.push_back(std::move(variable));
    return static_cast<std::uint32_t>(variables.size() - 1);
  }
};

/// Leaves one term for each variable, in their order, and none whose coefficient is 0.
inline void merge(std::vector<Term>& terms) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Term& a, const Term& b) { return a.variable < b.variable; });
  add_up_runs(terms, &Term::variable, &Term::coefficient);
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

/// In both formats variable i is called `x`i, and a variable `one`, fixed at 1, carries constants.
/// The LP format of CPLEX.
[[nodiscard]] std::string lp_text(const Program& program, const Limits& limits);

/// Free MPS. It always minimises, so a maximised objective is negated: CBC ignores OBJSENSE.
[[nodiscard]] std::string mps_text(const Program& program, const Limits& limits);

}  // namespace oddsmith::mip
