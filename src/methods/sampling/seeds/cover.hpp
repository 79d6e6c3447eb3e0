#pragma once

#include <span>
#include <vector>

#include "model/network/selection.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// Reverse-reachable sets.
struct SetPool {
  std::uint64_t drawn = 0;
  std::uint64_t met_anyway = 0;  ///< Those that need no seed. Like empty ones, they are not kept.
  double work = 0;
  std::vector<std::uint32_t> choices;
  std::vector<std::size_t> ends{0};  ///< Set i is `choices` from ends[i] up to ends[i + 1].
  Lists<std::uint32_t> sets_of;      ///< By choice.

  [[nodiscard]] std::size_t size() const { return ends.size() - 1; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t set) const {
    return {choices.data() + ends[set], choices.data() + ends[set + 1]};
  }
};

/// Amounts are numbers of sets, less the prices in that unit.
struct Cover {
  Plan plan;
  double met = 0;
  double bound = 0;  ///< No plan within the budget meets more.
};

/// Greedy maximum coverage. At each step, what is met plus the best gains that the whole budget can
/// buy bounds every plan, and the least of those bounds is kept. `promise`, by choice, breaks ties.
[[nodiscard]] Cover greedy_cover(const Selection& selection, const SetPool& pool,
                                 std::span<const float> promise, double budget,
                                 const Limits& limits);

}  // namespace oddsmith::sampling
