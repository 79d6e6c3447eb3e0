#pragma once

#include <optional>

#include "compile/factors/potentials.hpp"
#include "model/influence_diagram.hpp"

/// Bounds from eliminating variables with tables of limited size, and the searches that use them.
/// docs/elimination.md has the arguments.
namespace oddsmith::elimination {

using Policy = InfluenceDiagram::Policy;
/// In a partial policy, the value of a slot that is not yet decided.
inline constexpr std::uint32_t open = 0xFFFFFFFFU;

struct Outlook {
  /// On the completions: infinite if the tables were too large, and less than any number if none
  /// allows the evidence.
  double bound = unlimited;
  Policy guess = {};  ///< A completion, unless the bound is infinite.
  /// By open slot, a guess at what the bound would fall by if it were decided. All are 0 where no
  /// decision saw more than it may, and `guess` then reaches the bound.
  std::vector<double> slack = {};
  bool is_exact = false;
};

/// Backward induction, in which a decision is made early, and so sees more than its parents,
/// wherever a table would otherwise grow too large.
class Induction {
 public:
  /// Both outlive it.
  Induction(const InfluenceDiagram& diagram, const Limits& limits);

  [[nodiscard]] std::size_t slot_count() const { return first_slots_.back(); }
  [[nodiscard]] std::size_t first_slot(std::size_t decision) const {
    return first_slots_[decision];
  }
  [[nodiscard]] std::uint32_t choices(std::size_t slot) const;

  /// For the diagram's sums, each times its weight. Tables may pass `entries` only where chance
  /// alone demands it. Throws: LimitReached; Refusal if a number underflows.
  [[nodiscard]] Outlook look(const Policy& partial, std::span<const double> weights,
                             double entries) const;

 private:
  class Pass;

  const InfluenceDiagram& diagram_;
  const Limits& limits_;
  Potentials potentials_;
  std::vector<Potential> chances_;
  std::vector<std::vector<Potential>> sums_;
  std::vector<std::size_t> first_slots_{0};
};

}  // namespace oddsmith::elimination
