#pragma once

#include "policy/induction/prices.hpp"

namespace oddsmith::policy {

/// At any price, the floors leave a policy only so much to lose against the best one. This hands
/// that allowance down the graph for several prices at once. A "worths" row has one entry for each
/// price. The first prices are the unit vectors, so a row starts with the totals themselves; the
/// next is the relaxation's, and the rest lie around it.
class Allowances {
 public:
  Allowances(const Graph& graph, const Totals& floors, const Totals& price, const Search& search);

  [[nodiscard]] std::size_t count() const { return prices_.size(); }
  /// The most that is within reach of a state.
  [[nodiscard]] const double* best(StateId id) const { return &best_[id * count()]; }
  /// How far below that a policy from the state may stay; negative if none passes through it.
  [[nodiscard]] const double* allowance(StateId id) const { return &allowances_[id * count()]; }
  [[nodiscard]] bool is_reached(StateId id) const { return allowance(id)[0] >= 0; }

  /// Writes the worths of an arc's reward.
  void worths(const Arc& arc, double* out) const;

 private:
  void hand_down(StateId id, std::vector<double>& left);

  const Graph& graph_;
  std::vector<Totals> prices_;
  std::vector<double> best_;
  std::vector<double> allowances_;
};

/// A price for each row that is small beside those of `price`, but not nothing.
[[nodiscard]] Totals nudges(const Totals& price, const Goal& goal);

}  // namespace oddsmith::policy
