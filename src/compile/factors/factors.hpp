#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "compile/elimination.hpp"
#include "compile/general/problem.hpp"
#include "model/belief_network.hpp"
#include "model/problem.hpp"

namespace oddsmith {

/// What the sum of a distribution may be off by, as its labels were doubles.
inline constexpr Probability rounding_of_a_sum = 4e-16L;

/// Atoms that exclude each other, such as the heads of an annotated disjunction, become one unit,
/// and the coins that only one unit uses are summed into its table. The evidence is built in.
/// Returns nothing if a table would be too large. Requires: the problem is not cyclic.
[[nodiscard]] std::optional<BeliefNetwork> make_belief_network(const GeneralProblem& problem,
                                                               const Limits& limits);

/// Likewise for the events of a program's goal, and reduced.
[[nodiscard]] Refusable<BeliefNetwork> tables_of(const Problem& program, const Limits& limits);

/// The nodes of an acyclic formula, in sets that each become one discrete variable.
struct Families {
  /// Each after those that it depends on. A family is a decision, the constant, some outcomes of a
  /// random variable, or atoms.
  std::vector<std::vector<NodeId>> members;
  /// By random variable: whether it is in no family, because the rules of just one family use it,
  /// and use no other such variable beside it.
  std::vector<bool> is_private;
};

/// Which atoms share a family, where that keeps the families acyclic. Any choice is right, but one
/// whose atoms do not exclude each other may have too many values.
enum class Merging : std::uint8_t {
  none,
  heads,  ///< Those of an annotated disjunction.
  rows,   ///< Also those whose rules are different rows of a table over the same parents.
};

[[nodiscard]] Families find_families(const GeneralProblem& problem, Merging merging);

/// The same network with less in it. Values that the zeros rule out are gone, a table loses the
/// units that make no difference to it, a unit with no event and one table is summed out, and one
/// that copies another is replaced by that. Units and events keep their numbers, and a unit that is
/// gone has one value.
[[nodiscard]] BeliefNetwork reduced(BeliefNetwork network, const Limits& limits);

/// An order for summing the units out. It is searched for in proportion to the work that it saves,
/// of which an entry is `entry_work`, where ranking a unit is 1. The units of `last` go after the
/// others.
[[nodiscard]] Elimination plan_elimination(const BeliefNetwork& network, std::uint64_t seed,
                                           const Limits& limits, double entry_work = 1e-3,
                                           std::span<const std::uint32_t> last = {});

/// Records variable elimination as a circuit, leaving out every product that is always 0. Its size
/// is a small multiple of `plan.table_entries`.
[[nodiscard]] Compiled compile_factors(const BeliefNetwork& network, const Elimination& plan,
                                       bool has_evidence, const Limits& limits);

/// Records a search as a circuit. It branches along the plan, follows what the zeros force, splits
/// what is left into components and remembers each. So its size can be far below that of the plan.
/// Returns nothing past `most_steps` looks at a table, or `most_products`.
[[nodiscard]] std::optional<Compiled> compile_search(const BeliefNetwork& network,
                                                     const Elimination& plan, bool has_evidence,
                                                     double most_steps, std::size_t most_products,
                                                     const Limits& limits);

}  // namespace oddsmith
