#pragma once

#include <vector>

#include "compile/sdd/event_sdd.hpp"

namespace oddsmith::incremental {

/// The probabilities of diagrams that hold no decisions. As the odds never change, a node is
/// weighed only once for as long as it lives.
class Weigher {
 public:
  Weigher(const SddSpace& space, const Limits& limits) : space_(space), ticker_(limits) {}

  [[nodiscard]] double probability(const sdd::Sdd& f);

 private:
  void forget();

  const SddSpace& space_;
  Ticker ticker_;
  std::uint32_t epoch_ = 0;
  std::vector<double> known_;  // By edge; negative if unknown.
  std::vector<sdd::Edge> stack_;
};

}  // namespace oddsmith::incremental
