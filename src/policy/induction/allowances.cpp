#include "policy/induction/allowances.hpp"

namespace oddsmith::policy {
namespace {

std::vector<Totals> prices_around(const Totals& price, const Goal& goal) {
  std::vector<Totals> prices(price.size(), Totals(price.size()));
  for (std::size_t i = 0; i < price.size(); ++i) prices[i][i] = 1;
  prices.push_back(price);
  const Totals nudge = nudges(price, goal);
  for (std::size_t i = 1; i < price.size(); ++i) {
    prices.emplace_back(price)[i] = 1.5 * price[i] + nudge[i];
    if (price[i] > 0) prices.emplace_back(price)[i] = 0.5 * price[i];
  }
  return prices;
}

}  // namespace

Totals nudges(const Totals& price, const Goal& goal) {
  Totals nudge = units_of(goal);
  double total = 1e-6 * nudge[0];
  for (std::size_t i = 1; i < price.size(); ++i) total += price[i] * nudge[i];
  for (double& each : nudge) each = total / static_cast<double>(price.size()) / each;
  return nudge;
}

Allowances::Allowances(const Graph& graph, const Totals& floors, const Totals& price,
                       const Search& search)
    : graph_(graph), prices_(prices_around(price, search.goal)) {
  search.limits.reserve(2 * sizeof(double) * graph.size() * count());
  best_.resize(graph.size() * count());
  allowances_.assign(best_.size(), -1);
  std::vector<double> left(count());
  for (std::size_t k = 0; k < count(); ++k) {
    const Induction induction = induce(graph, prices_[k], search.limits);
    for (StateId id = 0; id < graph.size(); ++id) best_[id * count() + k] = induction.value[id];
    left[k] = best_[k] - priced(prices_[k], floors.data()) + rounding(prices_[k], floors);
  }
  if (std::ranges::min(left) < 0) return;
  std::ranges::copy(left, allowances_.begin());
  Ticker ticker(search.limits);
  for (StateId id = 0; id < graph.size(); ++id) {
    ticker.tick();
    if (is_reached(id)) hand_down(id, left);
  }
}

void Allowances::worths(const Arc& arc, double* out) const {
  const double* reward = graph_.reward(arc);
  std::copy_n(reward, graph_.dimensions, out);
  for (std::size_t k = graph_.dimensions; k < count(); ++k)
    out[k] = arc.reward == 0 ? 0 : priced(prices_[k], reward);
}

void Allowances::hand_down(StateId id, std::vector<double>& left) {
  for (const Arc& arc : graph_.arcs_of(id)) {
    if (graph_.states[id].is_decision) {
      worths(arc, left.data());
      for (std::size_t k = 0; k < count(); ++k)
        left[k] = allowance(id)[k] - (best(id)[k] - (best(arc.child)[k] + left[k]));
      if (std::ranges::min(left) < 0) continue;
    } else {
      for (std::size_t k = 0; k < count(); ++k)
        left[k] = allowance(id)[k] / std::max(arc.weight, 1e-300);
    }
    double* below = &allowances_[arc.child * count()];
    for (std::size_t k = 0; k < count(); ++k) below[k] = std::max(below[k], left[k]);
  }
}

}  // namespace oddsmith::policy
