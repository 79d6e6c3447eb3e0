#pragma once

#include <memory>
#include <optional>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/confidence.hpp"
#include "methods/sampling/edges/cut_search.hpp"

namespace oddsmith::sampling {

/// Draws ever finer pools, each with the choices open that the last one asked for, and searches
/// them by branch and cut. docs/sampling.md has the argument for its bound.
class Refinement {
 public:
  /// When to stop, by the gain less the prices.
  struct Goal {
    /// The difference between the plan and the bound that is small enough, given the bound.
    std::function<double(double bound)> distance;
    /// If a value is to be reached: what falls short of it for sure, and what is enough.
    double too_little = -unlimited;
    double enough = unlimited;
    Report report = {};
  };

  /// Without an `expedition` it only finds plans.
  Refinement(const Selection& selection, Expedition* expedition, std::uint64_t seed);

  /// Starts on a budget, unless it is the last one. The pool is kept. The bound is wrong with a
  /// chance of at most `risk`, however often it is refined.
  void ask(double budget, double risk);
  /// Returns whether it has met the goal, and so could aim higher. Throws: LimitReached, after
  /// which all that it has found can still be read, and it can go on.
  bool refine(const Goal& goal, const Context& context);

  /// At a limit it has a short grace.
  [[nodiscard]] Plan plan(const Context& context);
  /// What the last pool makes of its own best plan.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double bound() const { return bound_; }
  /// On the value, and not the gain. It rests on what was summed exactly.
  [[nodiscard]] double certain_bound() const { return certain_bound_; }
  /// Takes a part of the risk for a bound of another kind.
  [[nodiscard]] double spare_risk() { return risk_ * risks_.take(false); }
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Context& context);

 private:
  bool work_towards(const Goal& goal, const Context& context);
  bool needs_next_pool(double distance, double loose, const Context& context);
  bool draw_next(double error, bool has_new_columns, const Context& context);
  void draw(double quantum, double tilt, bool is_last, const Context& context);
  void take_news(const Goal& goal);
  void find_rival(const Context& context);
  void open(const Plan& choices);

  [[nodiscard]] bool is_blind() const;
  [[nodiscard]] double inflation_of_plan() const;
  [[nodiscard]] double excess() const;
  [[nodiscard]] double error() const { return inflation_of_plan() + excess(); }

  const Selection& selection_;
  Expedition* expedition_;
  Random streams_;
  double total_;
  bool needs_paths_;
  std::vector<double> costs_;
  double all_costs_ = 0;
  double grain_ = 0;

  Plan open_;
  Risks risks_{1};  // As shares of that of each budget.
  std::unique_ptr<CutSearch> search_;
  double tilt_ = 1;
  double pool_risk_ = 0;
  bool is_started_ = false;

  double budget_ = -1;
  double risk_ = 0;
  std::optional<Plan> rival_;  // From a search that does not rest on guesses.
  Plan plan_;
  std::vector<double> shares_;
  double value_ = 0;
  double bound_ = 0;
  double certain_bound_ = 0;
};

}  // namespace oddsmith::sampling
