#pragma once

#include <memory>
#include <optional>

#include "methods/reference/incremental/trends.hpp"
#include "methods/reference/incremental/weigher.hpp"

namespace oddsmith::incremental {

class TrendDiagram;

/// Evaluates trends on sentential decision diagrams of the coins alone, which it brings up to date
/// for each strategy that it is asked about. Throws Refusal and LimitReached, after which it
/// cannot go on. Requires: the problem has no evidence.
class GrowingDiagrams : public TrendEvaluator {
 public:
  /// With a `growth` it is lazy: it takes the coins to be certain, and restores them only until the
  /// question is settled, first one and then each time `growth` times as many.
  GrowingDiagrams(const GeneralProblem& problem, const Trends& trends,
                  const CompileSettings& settings, std::optional<double> growth,
                  const Limits& limits);
  ~GrowingDiagrams() override;

  double value(std::size_t trend, const Strategy& strategy, Question question,
               std::size_t depth) override;
  void backtrack(std::size_t depth) override;

  /// The bound that the lazy method was last at, which is sound even if it was then stopped.
  [[nodiscard]] std::optional<double> last_estimate() const { return last_estimate_; }

  /// The decompositions and the elements of the largest diagram of a trend so far.
  [[nodiscard]] std::size_t most_nodes() const { return most_nodes_; }
  [[nodiscard]] std::size_t most_elements() const { return most_elements_; }

 private:
  double weigh(std::size_t trend);
  void measure(const TrendDiagram& diagram);

  const Trends& trends_;
  std::optional<double> growth_;
  const Limits& limits_;
  SddSpace space_;
  Weigher weigher_;
  std::vector<std::unique_ptr<TrendDiagram>> diagrams_;
  std::optional<double> last_estimate_;
  std::size_t most_nodes_ = 0;
  std::size_t most_elements_ = 0;
};

}  // namespace oddsmith::incremental
