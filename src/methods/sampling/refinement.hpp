#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "methods/sampling/confidence.hpp"
#include "methods/sampling/estimate.hpp"
#include "model/network/selection.hpp"

namespace oddsmith::sampling {

/// What a plan is worth, from fresh samples.
struct Score {
  Estimate gain = {};
  Estimate loss = {};
  /// The loss with nothing chosen. Its low end is wrong with a tenth of the risk.
  Estimate unfed = {};
  double work = 0;  ///< That it took.
};

/// When a score is precise enough.
struct Precision {
  double share = 0;  ///< Half of the gain's interval as a share of it, or else of the loss.
  /// If set, it is also enough to know on which side of this the loss lies, and nothing else is.
  std::optional<double> loss = {};
};

/// Takes estimates of the value of choosing nothing and of the gain so far, and a bound on the
/// gain.
using Report = std::function<void(double baseline, double gain, double gain_bound)>;

/// Draws ever finer pools of samples, each with the choices open that the last one asked for, and
/// searches them for a plan and a bound. docs/sampling.md has the arguments for the bounds.
class Refinement {
 public:
  /// When to stop, by the gain less the prices.
  struct Goal {
    /// The difference between the plan and the bound that is small enough, given the bound.
    std::function<double(double bound)> distance;
    /// If a value is to be reached: what falls short of it for sure, and what is enough.
    double too_little = -unlimited;
    double enough = unlimited;
    /// Seeds are sampled, whatever the work, until the plan has this share of the bound.
    double guarantee = 0;
    Report report = {};
  };

  virtual ~Refinement() = default;

  /// Starts on a budget, unless it is the last one. The pool is kept. The bound is wrong with a
  /// chance of at most `risk`, however often it is refined.
  void ask(double budget, double risk);
  /// Returns whether it has met the goal, and so could aim higher. Throws: LimitReached, after
  /// which all that it has found can still be read, and it can go on.
  virtual bool refine(const Goal& goal, const Context& context) = 0;

  /// At a limit it has a short grace.
  [[nodiscard]] virtual Plan plan(const Context& context) = 0;
  /// What the last pool makes of its own best plan.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double bound() const { return bound_; }
  /// On the value, where that is more to the point. It holds whenever the other does.
  [[nodiscard]] double value_bound() const { return value_bound_; }
  /// On the value too. It rests on what was summed exactly.
  [[nodiscard]] double certain_bound() const { return certain_bound_; }
  /// Takes a part of the risk for a bound of another kind.
  [[nodiscard]] double spare_risk() { return risk_ * risks_.take(false); }
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] virtual Plan greedy(double budget, const Context& context) = 0;
  /// Refines until the score is precise enough, or the context's work or time is spent. A limit
  /// that has come already leaves it a short grace.
  [[nodiscard]] virtual Score score(const Plan& plan, const Precision& precision, double risk,
                                    std::uint64_t stream, const Context& context) = 0;

 protected:
  Refinement(const Selection& selection, std::uint64_t seed)
      : selection_(selection), streams_(seed), total_(selection.total_weight()) {}

  /// Called when the budget has changed, and perhaps the costs.
  virtual void begin(bool has_new_costs) = 0;
  /// Whether a plan that the pool rates with this error settles the goal.
  [[nodiscard]] bool is_met(const Goal& goal, double error) const;
  /// The error of sampling that is worth no finer pool, where the pool's own bound is so `loose`.
  [[nodiscard]] static double tolerable_error(double distance, double loose);

  const Selection& selection_;
  Random streams_;
  double total_;
  std::vector<double> costs_;
  Risks risks_{1};  // As shares of that of each budget.
  double budget_ = -1;
  double risk_ = 0;
  bool is_started_ = false;  // Whether the pool has been searched for this budget.
  Plan plan_;
  double value_ = 0;
  double bound_ = 0;
  double value_bound_ = 0;
  double certain_bound_ = 0;

 private:
  double grain_ = 0;
};

/// On reverse-reachable sets, with a Lagrangian bound. Gains count from a value of 0.
/// Requires: `selection.chooses_seeds`.
[[nodiscard]] std::unique_ptr<Refinement> seed_refinement(const Selection& selection,
                                                          std::uint64_t seed,
                                                          const Context& context);

/// By branch and cut on explored worlds, for any problem without thresholds.
[[nodiscard]] std::unique_ptr<Refinement> edge_refinement(const Selection& selection,
                                                          std::uint64_t seed,
                                                          const Context& context);

/// On whole worlds, for a value that is no sum of chances of being reached.
[[nodiscard]] std::unique_ptr<Refinement> world_refinement(const Selection& selection,
                                                           std::uint64_t seed,
                                                           const Context& context);

}  // namespace oddsmith::sampling
