#include "methods/fronts/fronts.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace oddsmith::fronts {
namespace {

void bisect(const Search& search, double threshold, const Form& objective, std::vector<Row> rows,
            Incumbent& incumbent) {
  const std::optional<double> scale = objective.decimal_scale();
  const double cancelling = objective.cancellation();
  // The least value above `value` that the objective may take.
  const auto above = [&](double value) {
    // Weights that are no decimals are told apart down to their rounding, or that of the
    // capacities.
    const double step = 1e-13 * (std::abs(value) + cancelling);
    if (!scale) return std::nextafter(value + step, -Incumbent::none);
    return objective.constant +
           (std::floor((value - objective.constant) * *scale + 0.25) + 1) / *scale;
  };
  const double margin = scale ? 0.25 / *scale : 0;
  rows.push_back({objective, 0});
  for (bool halve = true; !incumbent.settled(); halve = scale || !halve) {
    // Without a scale halving alone would never end, so every other step just asks for better.
    double level = Incumbent::none;
    if (incumbent.best()) {
      const double middle = (incumbent.value() + incumbent.bound()) / 2;
      level = above(halve ? std::max(incumbent.cutoff(), middle - 2 * margin) : incumbent.cutoff());
    }
    rows.back().floor = level - margin;
    Incumbent attempt = Incumbent::reaching(threshold);
    search.run(rows, attempt);
    incumbent.count_nodes(attempt.nodes());
    if (const std::optional<Strategy>& found = attempt.best()) {
      incumbent.offer(*found, objective.direct_value(*found));
      incumbent.tighten(incumbent.bound());
    } else if (!attempt.settled()) {
      return;
    } else if (!incumbent.best()) {
      incumbent.tighten(Incumbent::none);
    } else {
      incumbent.tighten(scale ? level - 1 / *scale : std::nextafter(level, Incumbent::none));
      if (level <= above(incumbent.cutoff())) incumbent.tighten(incumbent.cutoff());
    }
  }
}

}  // namespace

bool has_one_uncertain_sum(const Goal& goal) {
  return std::ranges::count_if(goal.rows, &Row::is_uncertain) <=
         (goal.objective.events.empty() ? 1 : 0);
}

void solve(const Network& network, const Goal& goal, const SearchContext& context,
           Incumbent& incumbent) {
  assert(has_one_uncertain_sum(goal));
  const auto uncertain = std::ranges::find_if(goal.rows, &Row::is_uncertain);
  if (uncertain == goal.rows.end()) {
    return Search(network, goal.objective, goal, context).run(goal.rows, incumbent);
  }
  std::vector<Row> direct = goal.rows;
  std::erase_if(direct, &Row::is_uncertain);
  bisect(Search(network, uncertain->form, goal, context), uncertain->floor, goal.objective,
         std::move(direct), incumbent);
}

}  // namespace oddsmith::fronts
