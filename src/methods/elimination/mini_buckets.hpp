#pragma once

#include "compile/elimination.hpp"
#include "compile/factors/potentials.hpp"

namespace oddsmith::elimination {

/// The logarithms of a belief network's tables. Some units are chosen, and the others summed over.
struct Energy {
  std::vector<BeliefNetwork::Unit> units;
  std::vector<bool> is_chosen;
  std::vector<Potential> tables;  ///< None has an empty scope.
  double constant = 0;
};

[[nodiscard]] Energy energy_of(const BeliefNetwork& network, const std::vector<bool>& is_chosen);

/// Moves weight between the tables, without changing their sum, until those of each chosen unit
/// agree on its best cases. Returns the sum of their maxima (Globerson and Jaakkola, Fixing
/// max-product: convergent message passing algorithms for MAP LP-relaxations).
/// Throws: LimitReached, after which the energy is of no use.
double shift_costs(Energy& energy, int sweeps, const Potentials& potentials);

/// Variable elimination in which a bucket that is too large is split (Dechter and Rish,
/// Mini-buckets: a general scheme for bounded inference), with the weights and the matching of Liu
/// and Ihler, Bounding the partition function using Hölder's inequality.
struct MiniBuckets {
  struct Bucket {
    std::vector<const Potential*> tables;  ///< The energy's.
    std::vector<const Potential*> received;
    std::vector<Potential> sent;
  };

  /// The energy outlives it. Throws: LimitReached.
  MiniBuckets(const Energy& energy, const Elimination& plan, double entries,
              const Potentials& potentials);

  std::vector<Bucket> buckets;        ///< By unit.
  std::vector<std::uint32_t> places;  ///< By unit, in the plan.
  double bound;
  bool is_exact = true;

  /// The one that goes first.
  [[nodiscard]] std::uint32_t owner(const Scope& scope) const {
    return std::ranges::min(scope, {}, [&](std::uint32_t unit) { return places[unit]; });
  }
};

/// Adds the entries of the tables that agree with the world, for each value of the unit, to
/// `totals`.
inline void add_along(std::span<const Potential* const> tables, std::uint32_t unit,
                      std::span<const std::uint32_t> world, std::span<double> totals,
                      const Potentials& potentials) {
  for (const Potential* table : tables) {
    std::size_t at = 0;
    std::size_t own = 0;
    for (std::size_t step = 1; const std::uint32_t other : table->scope) {
      (other == unit ? own : at) += step * (other == unit ? 1 : world[other]);
      step *= potentials.values(other);
    }
    for (std::size_t value = 0; value < totals.size(); ++value)
      totals[value] += table->entries[at + own * value];
  }
}

}  // namespace oddsmith::elimination
