#pragma once

#include <functional>

#include "methods/elimination/induction.hpp"

namespace oddsmith::elimination {

/// Branch and bound on the slots of an influence diagram. It starts again with ever larger tables
/// for as long as those could make its bounds tighter.
class PolicySearch {
 public:
  /// Whoever keeps the best policy, and has the last word on each.
  struct Keeper {
    /// Only policies worth more are of interest.
    std::function<double()> cutoff;
    /// Takes a policy with the value of each sum. It may be infeasible.
    std::function<void(const Policy&, std::span<const double>)> offer;
    /// No feasible policy is worth more than both this and the cutoff.
    std::function<void(double)> tighten;
  };

  /// The diagram and the limits outlive it. `first_entries` is the size of the first tables.
  PolicySearch(const InfluenceDiagram& diagram, Keeper keeper, double first_entries,
               const Limits& limits);

  /// Looks at one node, and returns whether the search is over.
  /// Throws: LimitReached, after which it can go on; Refusal if the diagram is too wide, or a
  /// number underflows.
  bool step();

 private:
  struct Node {
    double bound;
    std::vector<std::pair<std::size_t, std::uint32_t>> decided = {};  ///< Slots and their values.
    std::vector<double> weights = {};  ///< Of the sums: 1, and then the price of each constraint.
    bool operator<(const Node& other) const { return bound < other.bound; }
  };

  void restart();
  void explore(Node node);
  [[nodiscard]] std::optional<std::size_t> bound_with_prices(Node& node, const Policy& partial);
  [[nodiscard]] const std::vector<double>& try_policy(const Policy& policy);
  void improve(Policy policy, std::span<const double> weights);
  [[nodiscard]] std::vector<double> only(std::size_t sum) const;

  const InfluenceDiagram& diagram_;
  InfluenceDiagram spelled_;  // With a unit for each slot of a small decision.
  Induction plain_;
  Induction induction_;
  Keeper keeper_;
  const Limits& limits_;
  std::vector<double> scales_;  // By sum: its range.
  std::vector<double> prices_;
  double entries_;
  double nodes_a_round_ = 4;
  double nodes_ = 0;
  bool has_started_ = false;
  bool was_relaxed_ = false;
  std::vector<Node> heap_;
  std::vector<Node> stack_;  // Goes first.
  std::pair<Policy, std::vector<double>> last_tried_;
};

}  // namespace oddsmith::elimination
