#pragma once

#include <functional>

#include "compile/compiled.hpp"
#include "model/belief_network.hpp"
#include "model/incumbent.hpp"

namespace oddsmith::elimination {

/// A value for each unit, or each decision. Its worth is the natural logarithm of its weight.
using Assignment = std::vector<std::uint32_t>;
using Likeliest = IncumbentOf<Assignment>;

/// Logarithms that differ by less are not told apart.
[[nodiscard]] inline double tie_of(double logarithm) { return 1e-10 + 1e-13 * std::abs(logarithm); }
inline void offer(Likeliest& best, const Assignment& assignment, double worth) {
  best.offer(assignment, worth);
  if (best.best()) best.raise_cutoff(best.value() + tie_of(best.value()));
}

/// Seeks the values of the chosen units that leave the most weight, once the others are summed
/// over. It ends with `best` settled. Throws: LimitReached; Refusal if such a sum is out of reach.
void find_likeliest(const BeliefNetwork& network, const std::vector<bool>& is_chosen,
                    double first_entries, std::uint64_t seed, Likeliest& best,
                    const Limits& limits);

/// Likewise for the decisions of a binary diagram's circuit, which weigh its evidence by `odds`.
void find_likeliest(const Compiled& compiled, std::span<const Odds> odds, Likeliest& best,
                    const Limits& limits);

}  // namespace oddsmith::elimination
