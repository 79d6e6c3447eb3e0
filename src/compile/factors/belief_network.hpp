#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "compile/general/problem.hpp"

namespace oddsmith {

/// An acyclic formula as discrete variables with conditional tables, the evidence already built in.
/// The heads of an annotated disjunction are one variable, and the coins that only one variable
/// uses are summed into its table.
struct BeliefNetwork {
  struct Unit {
    /// Its values: each says which of the nodes that it stands for are true.
    std::vector<std::uint64_t> patterns;
    std::optional<std::uint32_t> decision;  ///< Then the values are false and true, with no table.
  };

  /// The first unit of the scope varies fastest along the entries.
  struct Table {
    std::vector<std::uint32_t> scope;
    std::vector<Probability> entries;
  };

  /// A literal, as a test on a unit's pattern.
  struct Test {
    std::uint32_t unit = 0;
    std::uint64_t bit = 0;
    bool negated = false;

    [[nodiscard]] bool passes(std::uint64_t pattern) const {
      return ((pattern & bit) == 0) == negated;
    }
  };

  std::vector<Unit> units;
  std::vector<Table> tables;  ///< Their product is the probability of a world with the evidence.
  std::vector<Test> events;
};

/// Returns nothing if a table would be too large. Requires: the problem is not cyclic.
[[nodiscard]] std::optional<BeliefNetwork> make_belief_network(const GeneralProblem& problem,
                                                               const Limits& limits);

}  // namespace oddsmith
