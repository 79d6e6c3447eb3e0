#pragma once

#include <array>
#include <limits>
#include <string_view>
#include <vector>

#include "compile/general/problem.hpp"
#include "model/goal.hpp"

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

}  // namespace oddsmith::incremental
