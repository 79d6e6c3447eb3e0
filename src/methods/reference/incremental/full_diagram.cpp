#include "methods/reference/incremental/trends.hpp"

#include <algorithm>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"
#include "methods/branching/relaxation.hpp"
#include "methods/search.hpp"

namespace oddsmith::incremental {
namespace {

/// Weighted model counts on the whole circuit.
class FullDiagram : public TrendEvaluator {
 public:
  FullDiagram(const Compiled& compiled, std::size_t decision_count, std::span<const Trend> trends)
      : compiled_(compiled),
        trends_(trends),
        values_(inputs_under<double>(compiled, Strategy(decision_count))) {}

  double value(std::size_t trend, const Strategy& strategy, Question /*question*/,
               std::size_t /*depth*/) override {
    return count(trends_[trend].events, strategy).value_or(0);
  }

  /// Nothing if the strategy rules the evidence out.
  std::optional<double> count(const std::vector<Weighted>& events, const Strategy& strategy) {
    if (compiled_.evidence) {  // Which may be too unlikely for a double.
      const auto chances = event_chances(compiled_, strategy);
      if (!chances) return std::nullopt;
      return Form{0, {}, events}.value(strategy, as_doubles(*chances));
    }
    if (events.empty()) return 0;
    const Circuit& circuit = compiled_.circuit;
    for (std::size_t index = 0; index < compiled_.coins.size(); ++index) {
      const Coin& coin = compiled_.coins[index];
      if (coin.decisions.empty()) continue;
      const Odds& odds = coin.odds[coin.option(strategy)];
      values_[Circuit::on(index)] = static_cast<double>(odds.on);
      values_[Circuit::off(index)] = static_cast<double>(odds.off);
    }
    std::fill_n(values_.begin() + circuit.weight(0), compiled_.event_count, 0);
    for (const auto [event, weight] : events) values_[circuit.weight(event)] = weight;
    sweep_values(circuit, values_);
    return values_[compiled_.root];
  }

 private:
  const Compiled& compiled_;
  std::span<const Trend> trends_;
  std::vector<double> values_;
};

/// Counts in binary. Returns false after the last strategy.
bool advance(Strategy& strategy, std::span<const std::uint32_t> decisions) {
  return std::ranges::any_of(decisions,
                             [&](std::uint32_t each) { return (strategy[each] ^= 1U) == 1; });
}

}  // namespace

void run_exhaustive(SearchJob& job, std::span<const std::uint32_t> decisions) {
  const Form& objective = job.goal.objective;
  FullDiagram diagram(job.compiled, job.goal.decision_count, {});
  Strategy strategy(job.goal.decision_count);
  do {
    job.context.limits.check();
    job.incumbent.count_nodes(1);
    const std::optional<double> uncertain = diagram.count(objective.events, strategy);
    if (uncertain && objective.direct_value(strategy) + *uncertain > job.incumbent.cutoff())
      offer_if_feasible(job, strategy);
    if (job.incumbent.nodes() % 1024 == 0) job.incumbent.tighten(objective.ceiling());  // Progress.
  } while (!job.incumbent.settled() && advance(strategy, decisions));
  job.incumbent.tighten(Incumbent::none);
}

void run_dfs(SearchJob& job, const Trends& trends, const IncrementalSettings& settings) {
  FullDiagram diagram(job.compiled, job.goal.decision_count, trends.all);
  // The thesis prunes by no bound on a probability, so this one is only for the report.
  const Strategy undecided(job.goal.decision_count, branching::open);
  const double bound = best_case(trends, trends.objective, undecided, diagram, exact_value);
  try {
    search_depth_first(trends, diagram, settings, job.context.limits, job.incumbent);
  } catch (const LimitReached&) {
    job.incumbent.tighten(bound);
    throw;
  }
}

}  // namespace oddsmith::incremental
