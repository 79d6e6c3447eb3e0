#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "compile/elimination.hpp"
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

/// The nodes of an acyclic formula, in sets that each become one discrete variable.
struct Families {
  /// Each after those that it depends on. A family is a decision, the constant, some outcomes of a
  /// random variable, or up to 64 atoms.
  std::vector<std::vector<NodeId>> members;
  /// By random variable: whether it is in no family, because the rules of just one family use it,
  /// and use no other such variable beside it.
  std::vector<bool> is_private;
};

/// With `merge_heads`, the heads of an annotated disjunction share a family where that keeps the
/// families acyclic.
[[nodiscard]] Families find_families(const GeneralProblem& problem, bool merge_heads);

/// An order for summing the units out, searched for in proportion to the work that it saves.
[[nodiscard]] Elimination plan_elimination(const BeliefNetwork& network, std::uint64_t seed,
                                           const Limits& limits);

/// Records variable elimination as a circuit, leaving out every product that is always 0. Its size
/// is a small multiple of `plan.table_entries`.
[[nodiscard]] Compiled compile_factors(const BeliefNetwork& network, const Elimination& plan,
                                       bool has_evidence, const Limits& limits);

}  // namespace oddsmith
