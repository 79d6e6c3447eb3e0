#pragma once

#include <functional>

#include "model/belief_network.hpp"
#include "model/model.hpp"
#include "support/limits.hpp"

/// Posteriors from random worlds. Each end of an interval is wrong with at most the `risk`. At a
/// limit they give what they have, and only an interrupt throws.
namespace oddsmith::inference {

struct Estimate {
  double mean;
  double low;
  double high;
};

/// The worlds that have the evidence, and by query, those of them in which it holds.
struct Counts {
  std::uint64_t kept = 0;
  std::vector<std::uint64_t> hits;

  /// Empty if none was kept.
  [[nodiscard]] std::vector<Estimate> estimates(double risk) const;
};

[[nodiscard]] Counts count_worlds(const Model& model, double work, std::uint64_t seed,
                                  const Limits& limits);

/// By importance sampling, for each event. Empty if no world had the evidence.
[[nodiscard]] std::vector<Estimate> weigh_proposals(const BeliefNetwork& network, double work,
                                                    double risk, std::uint64_t seed,
                                                    const Limits& limits);

inline void until_a_limit(const std::function<void()>& work) {
  if (attempt(work) == Stop::interrupt) throw LimitReached(Stop::interrupt);
}

}  // namespace oddsmith::inference
