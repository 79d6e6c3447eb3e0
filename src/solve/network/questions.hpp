#pragma once

#include "solve/solve.hpp"

namespace oddsmith {

struct Outcome {
  Result result;  ///< Without its strategy, queries and constraints.
  Stop stop = Stop::none;
  std::optional<Plan> plan = {};
  Worth value = {};
  std::optional<Audit> audit = {};  ///< If the value is exact.
  std::optional<Gain> gain = {};    ///< If it is sampled: over the problem's empty plan.
  /// The model's requirements, without their names, if it was searched for under them.
  std::vector<ConstraintResult> levels = {};
};

/// Puts one question after another to the same network, by changing its problem's sums. Each goes
/// through `solve` or `score`. At a limit, `best` and `cheapest` give what they have.
class Questions {
 public:
  /// The model's objective is the value, and its constraints hold in every search. The other
  /// arguments outlive the questions.
  Questions(Model model, const Choices& choices, const Job& job, const Limits& limits);

  /// `start` is a plan within the budget.
  [[nodiscard]] Outcome best(double budget, const Plan& start, const Slice& slice);
  [[nodiscard]] Outcome cheapest(double value, double budget, const Slice& slice);
  [[nodiscard]] Outcome score(const Plan& plan, const Slice& slice);
  /// Every plan within the budget that is frequent and reaches the value.
  [[nodiscard]] Answer mine(double value, double budget, std::vector<Plan> transactions,
                            std::size_t min_support);

  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Slice& slice);

  /// Drops the choices with the least yield that the requirements can spare, until the plan keeps
  /// the budget. Nothing if it never does, or a smaller plan has no exact value. Requires: `now`
  /// has a plan. Throws: LimitReached.
  [[nodiscard]] std::optional<Outcome> trimmed(Outcome now, double budget);

  /// Evaluates choosing nothing, if that is exact. Where failures are rare this compiles the loss,
  /// for which there may be no time after a search.
  void prepare_gains();
  /// What a plan of this value adds to choosing nothing. Requires: `prepare_gains` was called.
  [[nodiscard]] Gain gain(const Plan& plan, const Worth& value, const Slice& slice = {});
  /// The value of choosing nothing, if `prepare_gains` found it exactly.
  [[nodiscard]] std::optional<double> exact_baseline() const;
  /// Makes the gaps of `best` those on the gain over this value.
  void set_baseline(std::optional<double> baseline) { baseline_ = baseline; }

  /// The probabilities under an outcome's plan. Those of the vertices are left out where they would
  /// need samples of their own, unless they are wanted.
  [[nodiscard]] sampling::Chances chances(const Outcome& outcome, bool with_vertices);
  /// Those of the requirements under it.
  [[nodiscard]] std::vector<ConstraintResult> levels(const Outcome& outcome);
  /// By choice, as `Importance` has them, and whether they are exact. Throws: LimitReached.
  [[nodiscard]] std::pair<std::vector<double>, bool> effects(const Plan& plan, const Slice& slice);
  /// As `Sampler::losses`.
  [[nodiscard]] std::vector<double> losses(const Plan& plan, const Slice& slice);

  /// Makes the problem that of `cheapest` or else of `best`, and returns its model. If it
  /// `is_free`, the model's own constraints are left out.
  const Model& ask(double budget, std::optional<double> at_least = {}, bool is_free = false);

 private:
  Outcome outcome_of(Answer answer);

  const Choices& choices_;
  Sum value_;
  std::vector<Constraint> standing_;
  Workspace space_;
  std::optional<Audit> nothing_;
  std::optional<double> baseline_;
};

}  // namespace oddsmith
