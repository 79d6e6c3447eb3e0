#include "methods/reference/incremental/growing_diagrams.hpp"

#include <algorithm>

#include "methods/reference/incremental/trend_diagram.hpp"

namespace oddsmith::incremental {
namespace {

/// Before it restores this many coins at once, the lazy method tries the opposite assumption, which
/// can show that a row is broken.
constexpr double doubt_from = 8;

}  // namespace

GrowingDiagrams::GrowingDiagrams(const GeneralProblem& problem, const Trends& trends,
                                 const CompileSettings& settings, std::optional<double> growth,
                                 const Limits& limits)
    : trends_(trends),
      growth_(growth),
      limits_(limits),
      space_(make_sdd_space(problem, settings, limits)),
      weigher_(space_, limits) {
  for (const Trend& trend : trends.all) {
    limits.check();
    std::vector<Literal> events;
    for (const Weighted& term : trend.events) events.push_back(trends.goal.events[term.index]);
    diagrams_.push_back(std::make_unique<TrendDiagram>(problem.formula, std::move(events), space_,
                                                       growth.has_value(), limits));
  }
}

GrowingDiagrams::~GrowingDiagrams() = default;

double GrowingDiagrams::value(std::size_t trend, const Strategy& strategy, Question question,
                              std::size_t depth) {
  TrendDiagram& diagram = *diagrams_[trend];
  // A coin moves the trend as a decision does.
  const bool assumed = (trends_.all[trend].best == 1) != question.at_least;
  const auto estimate = [&](bool assumption) {
    if (diagram.update(strategy, assumption)) measure(diagram);
    return weigh(trend);
  };
  last_estimate_.reset();
  double value = *(last_estimate_ = estimate(assumed));
  if (!growth_ || question.settled_by(value)) return value;
  const std::vector<NodeId> doubtful = diagram.doubtful(assumed);
  const bool all_at_once = question.at_least && question.level == exact_value.level;
  double batch = all_at_once ? question.level : 1;
  for (std::size_t done = 0; done < doubtful.size() && !question.settled_by(value);) {
    limits_.spend(5000);
    if (question.at_least && !all_at_once && batch >= doubt_from) {
      if (const double most = estimate(!assumed); most < question.level) return most;
    }
    for (const double end = static_cast<double>(done) + batch;
         done < doubtful.size() && static_cast<double>(done) + 1 <= end; ++done)
      diagram.restore(doubtful[done], depth);
    value = *(last_estimate_ = estimate(assumed));
    batch *= *growth_;
  }
  return value;
}

void GrowingDiagrams::backtrack(std::size_t depth) {
  for (const auto& diagram : diagrams_) diagram->backtrack(depth);
}

double GrowingDiagrams::weigh(std::size_t trend) {
  const std::vector<Weighted>& events = trends_.all[trend].events;
  double sum = 0;
  for (std::size_t i = 0; i < events.size(); ++i)
    sum += events[i].weight * weigher_.probability(diagrams_[trend]->roots()[i]);
  return sum;
}

void GrowingDiagrams::measure(const TrendDiagram& diagram) {
  const std::vector<sdd::Edge> nodes = space_.manager->postorder(diagram.roots());
  std::size_t elements = 0;
  for (const sdd::Edge node : nodes) elements += space_.manager->store().elements(node).size();
  most_nodes_ = std::max(most_nodes_, nodes.size());
  most_elements_ = std::max(most_elements_, elements);
}

}  // namespace oddsmith::incremental
