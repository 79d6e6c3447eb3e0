#pragma once

#include <array>
#include <limits>
#include <string_view>
#include <vector>

#include "compile/general/problem.hpp"
#include "methods/search.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"

namespace oddsmith {

struct IncrementalSettings {
  bool subset_pruning = true;
  bool validity_check = true;
  /// What the number of coins that the lazy method restores at once is multiplied by at each step.
  double growth = 2;
  bool fallback = true;  ///< Whether `auto` turns to the lazy method where no circuit fits.
};

}  // namespace oddsmith

namespace oddsmith::incremental {

/// Some events of a form, whose weighted sum moves one way as decisions become true.
struct Trend {
  std::vector<Weighted> events;
  std::uint8_t best;  ///< The value of a decision that never lowers the sum.
};

/// A form of a goal, with its events sorted into trends.
struct SplitForm {
  const Form* form;
  std::vector<std::size_t> trends;  ///< At most two, by their numbers.
  std::array<bool, 2> likes{};      ///< By value: whether a decision can raise the form so.
};

/// A goal whose probabilities are monotone in the decisions, which is all that the depth-first
/// methods rest on.
struct Trends {
  /// Throws: Refusal, in the name of `method`, if a rule negates or the evidence observes something
  /// that depends on a decision.
  Trends(const GeneralProblem& problem, const Goal& its_goal, std::string_view method);

  const Goal& goal;
  std::vector<Trend> all;
  SplitForm objective;
  std::vector<SplitForm> rows;
  std::vector<std::uint32_t> decisions;  ///< See `relevant_decisions`.
};

/// The decisions that an event, the objective or a row depends on, in order.
[[nodiscard]] std::vector<std::uint32_t> relevant_decisions(const GeneralProblem& problem,
                                                            const Goal& goal);

/// What a caller wants to know of a sum.
struct Question {
  bool at_least;  ///< Whether it would be content to learn "at least `level`", or else "at most".
  double level;

  [[nodiscard]] bool settled_by(double bound) const {
    return at_least ? bound >= level : bound <= level;
  }
};

/// No bound settles this one.
inline constexpr Question exact_value{true, std::numeric_limits<double>::infinity()};

/// Computes trends for a depth-first search. The methods differ in this alone.
class TrendEvaluator {
 public:
  virtual ~TrendEvaluator() = default;

  /// The trend's value under the strategy, or else a bound on it that settles the question.
  /// The answer no to "at least" may be an upper bound that is below the level.
  /// `depth` is that of the search node which asks.
  [[nodiscard]] virtual double value(std::size_t trend, const Strategy& strategy, Question question,
                                     std::size_t depth) = 0;

  /// The search has left all nodes at `depth` and below.
  virtual void backtrack(std::size_t /*depth*/) {}
};

/// The search that `dfs`, `incremental` and `lazy-incremental` share, from Latour, "Incremental
/// algorithms for solving stochastic constraint optimisation problems with probabilistic logic
/// programming", mirrored where a sum falls with the decisions.
/// Throws: what the evaluator does; LimitReached.
void search_depth_first(const Trends& trends, TrendEvaluator& evaluator,
                        const IncrementalSettings& settings, const Limits& limits,
                        Incumbent& incumbent);

/// The most that a form can be worth where the open decisions of `partial` (those above 1) are
/// free, or else a bound on that which settles the question.
[[nodiscard]] double best_case(const Trends& trends, const SplitForm& form, const Strategy& partial,
                               TrendEvaluator& evaluator, Question question, std::size_t depth = 0);

/// The two methods that compile everything first, decisions included. Both throw LimitReached.
/// Evaluates every assignment to `decisions`, until one has the perfect score.
void run_exhaustive(SearchJob& job, std::span<const std::uint32_t> decisions);

void run_dfs(SearchJob& job, const Trends& trends, const IncrementalSettings& settings);

}  // namespace oddsmith::incremental
