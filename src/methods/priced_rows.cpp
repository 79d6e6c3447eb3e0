#include "methods/search.hpp"

#include <algorithm>
#include <cmath>

#include "compile/chances.hpp"
#include "methods/fronts/fronts.hpp"
#include "methods/price.hpp"

namespace oddsmith {

void bound_by_pricing_rows(SearchJob job) {
  constexpr int rounds = 30;
  const Goal& goal = job.goal;
  std::vector<Row> direct;
  std::vector<std::pair<const Row*, Price>> uncertain;
  for (const Row& row : goal.rows) {
    if (row.form.events.empty()) {
      direct.push_back(row);
    } else {
      uncertain.emplace_back(&row, Price(0.05 * goal.objective.range() / row.form.range()));
    }
  }
  for (int round = 0; round < rounds && job.compiled.network && !job.incumbent.settled(); ++round) {
    Form priced = goal.objective;
    double margin = 0;  // For the tolerance of the search, and the rounding of what cancels.
    for (const auto& [row, price] : uncertain) {
      priced.add(row->form, price.rate());
      priced.constant -= price.rate() * row->floor;
      margin += 1e-9 * price.rate() * (row->form.range() + std::abs(row->floor));
    }
    Incumbent best(priced);
    fronts::Search(*job.compiled.network, priced, goal, job.context).run(direct, best);
    job.incumbent.count_nodes(best.nodes());
    const std::optional<Strategy>& strategy = best.best();
    const auto wide = strategy ? event_chances(job.compiled, *strategy) : std::nullopt;
    if (!strategy || !wide) return job.incumbent.tighten(best.bound() + margin);
    const std::vector<double> chances = as_doubles(*wide);
    offer_if_feasible(job, *strategy, chances);
    job.incumbent.tighten(best.bound() + margin);
    for (auto& [row, price] : uncertain) {
      price.adjust(row->floor - row->form.value(*strategy, chances));
    }
  }
}

}  // namespace oddsmith
