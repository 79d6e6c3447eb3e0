#include "methods/reference/incremental/trends.hpp"

#include <algorithm>

#include "methods/branching/relaxation.hpp"

namespace oddsmith::incremental {
namespace {

using branching::open;

double best_direct(const Form& form, const Strategy& partial) {
  double sum = form.constant;
  for (const auto [decision, weight] : form.decisions) {
    if (partial[decision] == 1 || (partial[decision] == open && weight > 0)) sum += weight;
  }
  return sum;
}

class DepthFirst {
 public:
  DepthFirst(const Trends& trends, TrendEvaluator& evaluator, const IncrementalSettings& settings,
             Incumbent& incumbent)
      : trends_(trends),
        evaluator_(evaluator),
        settings_(settings),
        incumbent_(incumbent),
        partial_(trends.goal.decision_count),
        first_(trends.objective.likes[1] || !trends.objective.likes[0] ? 1 : 0),
        second_(1 - first_) {
    for (const std::uint32_t decision : trends.decisions) partial_[decision] = open;
    for (const Weighted& term : trends.goal.objective.events)
      event_ceiling_ += std::max(term.weight, 0.0);
    prefix_is_solution_ =
        trends.objective.trends.empty() &&
        std::ranges::none_of(trends.rows, [&](const SplitForm& row) { return row.likes[first_]; });
  }

  void run(const Limits& limits) {
    for (bool more = true; more && !incumbent_.settled();) {
      limits.spend(2000);
      if (visits_++ % 1024 == 0) publish_bound();
      incumbent_.count_nodes(1);
      more = visit();
    }
    incumbent_.tighten(Incumbent::none);
  }

 private:
  /// Visits the node that `partial_` stands for, and moves on. Returns false if it was the last.
  bool visit() {
    if (ceiling(partial_) <= incumbent_.cutoff()) return retreat(false);
    if (depth_ == trends_.decisions.size()) return retreat(judge_leaf());
    if (!rows_can_hold()) return retreat(false);
    if (prefix_is_solution_) offer_prefix();
    partial_[trends_.decisions[depth_++]] = first_;
    return true;
  }

  /// Where the first leaf is far away, this is all that a stopped search has to show.
  void offer_prefix() {
    Strategy strategy = partial_;
    std::ranges::replace(strategy, open, second_);
    incumbent_.offer(strategy, trends_.goal.objective.direct_value(strategy));
  }

  /// For maxSet: the true decisions and the open ones.
  [[nodiscard]] double ceiling(const Strategy& partial) const {
    return best_direct(trends_.goal.objective, partial) + event_ceiling_;
  }

  /// Returns whether the leaf is now known to be worth no more than the cutoff.
  bool judge_leaf() {
    const double value = best_case(trends_, trends_.objective, partial_, evaluator_,
                                   {false, incumbent_.cutoff()}, depth_);
    if (value <= incumbent_.cutoff()) return true;
    if (!rows_can_hold()) return false;
    incumbent_.offer(partial_, value);
    return true;
  }

  bool rows_can_hold() {
    for (std::size_t i = 0; i < trends_.rows.size(); ++i) {
      const SplitForm& row = trends_.rows[i];
      // The validity check: the parent's best case for this row already had the last choice so.
      const bool unchanged = depth_ > 0 && !row.likes[1 - partial_[trends_.decisions[depth_ - 1]]];
      if (unchanged && settings_.validity_check) continue;
      const double floor = trends_.goal.rows[i].floor;
      if (best_case(trends_, row, partial_, evaluator_, {true, floor}, depth_) < floor)
        return false;
    }
    return true;
  }

  /// Goes to the next node that is not below this one. Subset pruning: where the objective never
  /// gains by a second choice, a `beaten` leaf answers for all that differ from it only in its last
  /// run of first choices.
  bool retreat(bool beaten) {
    const auto last = [&]() -> std::uint8_t& { return partial_[trends_.decisions[depth_ - 1]]; };
    if (beaten && settings_.subset_pruning && !trends_.objective.likes[second_]) {
      for (; depth_ > 0 && last() == first_; --depth_) last() = open;
    }
    for (; depth_ > 0 && last() == second_; --depth_) last() = open;
    if (depth_ == 0) return false;
    last() = second_;
    evaluator_.backtrack(depth_);
    return true;
  }

  /// All that is left lies below the path's last node before its earliest first choice.
  void publish_bound() {
    Strategy above = partial_;
    bool below = false;
    for (const std::uint32_t decision : trends_.decisions) {
      below |= above[decision] == first_;
      if (below) above[decision] = open;
    }
    incumbent_.tighten(ceiling(above));
  }

  const Trends& trends_;
  TrendEvaluator& evaluator_;
  const IncrementalSettings& settings_;
  Incumbent& incumbent_;
  Strategy partial_;
  std::uint8_t first_;  // The value that is tried first: the one that the objective likes.
  std::uint8_t second_;
  /// Whether the rows' best case is one strategy, whose objective costs nothing to compute.
  bool prefix_is_solution_ = false;
  double event_ceiling_ = 0;
  std::size_t depth_ = 0;
  std::uint64_t visits_ = 0;
};

}  // namespace

double best_case(const Trends& trends, const SplitForm& form, const Strategy& partial,
                 TrendEvaluator& evaluator, Question question, std::size_t depth) {
  double sum = best_direct(*form.form, partial);
  for (const std::size_t trend : form.trends) {
    Strategy strategy = partial;
    std::ranges::replace(strategy, open, trends.all[trend].best);
    const Question rest{question.at_least, question.level - sum};
    const bool last = trend == form.trends.back();
    double value = evaluator.value(trend, strategy, last ? rest : exact_value, depth);
    // Rounding can put a bound on the other side of the level, where it would prove nothing.
    if (last && rest.settled_by(value) != question.settled_by(sum + value))
      value = evaluator.value(trend, strategy, exact_value, depth);
    sum += value;
  }
  return sum;
}

void search_depth_first(const Trends& trends, TrendEvaluator& evaluator,
                        const IncrementalSettings& settings, const Limits& limits,
                        Incumbent& incumbent) {
  DepthFirst(trends, evaluator, settings, incumbent).run(limits);
}

}  // namespace oddsmith::incremental
