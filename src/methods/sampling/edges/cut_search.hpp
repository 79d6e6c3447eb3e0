#pragma once

#include <vector>

#include "methods/sampling/edges/master.hpp"
#include "methods/sampling/edges/swaps.hpp"

namespace oddsmith::sampling {

/// Branch and cut on one pool. What it has found stays readable after a limit, but then it cannot
/// go on. Plans here list choices.
class CutSearch {
 public:
  /// These all throw LimitReached.
  CutSearch(Pool pool, std::uint64_t seed, const Context& context);

  /// Starts on a budget, from a plan that keeps it. It adds cuts until the linear program is solved
  /// to this share of its value, or the context's work is spent.
  /// `shares` is empty, or has those at which an earlier search for this budget ended its root.
  void start(double budget, const Plan& plan, std::vector<double>& shares, double tolerance,
             const Context& context);
  /// Splits the open node with the best bound, and looks for a better plan. Returns whether any
  /// node could be split.
  bool branch(double tolerance, const Context& context);
  /// Looks for a better plan near the best, for at most so much work.
  void shake(const Limits& limits, double work);
  /// The choice with the best yield, again and again.
  [[nodiscard]] Plan greedy(double budget, const Limits& limits);

  [[nodiscard]] const Pool& pool() const { return pool_; }
  [[nodiscard]] Plan plan() const { return choices_of(best_); }
  /// What that plan feeds in the pool's worlds, and the same less its prices.
  [[nodiscard]] const Mass& fed() const { return fed_; }
  [[nodiscard]] double value() const { return value_; }
  /// On the inflated mass that any plan feeds, less its prices.
  [[nodiscard]] double bound() const;
  /// How much of that bound rests on guesses at choices that are not open.
  [[nodiscard]] double guessed() const;
  /// For a stopped search: spends the rest of a budget on the items that look best.
  [[nodiscard]] Plan filled(const Selection& selection, Plan plan, double budget) const;
  /// At most so many of the choices that are not open but may matter, the likeliest first.
  [[nodiscard]] Plan wanted(std::size_t most) const;

 private:
  struct Node {
    std::vector<Master::Fixing> fixings;
    double bound = unlimited;
    double guessed = 0;
    std::uint32_t split = no_decision;  ///< The column to branch on, if there is one.
    std::vector<double> shares = {};
    bool operator<(const Node& other) const { return bound < other.bound; }
  };

  void solve(Node& node, double tolerance, int most_rounds, const Context& context);
  double separate(std::span<const double> point, const Master::Solution* solution,
                  std::size_t& added, const Context& context);
  void note_wishes(const Master::Solution& solution);
  void round(std::span<const double> shares, const Limits& limits);
  void offer();
  [[nodiscard]] double inflated_value() const {
    return value_ + pool_.inflated(fed_) - fed_.total();
  }
  [[nodiscard]] Plan choices_of(const Plan& columns) const;

  Pool pool_;
  Master master_;
  Swaps swaps_;
  std::vector<Separator> separators_;  // By worker.
  double budget_ = -1;
  std::vector<Node> nodes_;     // A heap. Every plan keeps the fixings of one, and its bound.
  std::vector<double> wishes_;  // By item: its best yield, as a share of what a column needs.
  double swapping_ = 0;         // The work that went into plans, and into bounds.
  double bounding_ = 0;
  Plan best_;
  Mass fed_;
  double value_ = 0;
};

}  // namespace oddsmith::sampling
