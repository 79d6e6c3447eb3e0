#include "policy/induction/prices.hpp"

#include <limits>

#include "policy/induction/mixture.hpp"

namespace oddsmith::policy {
namespace {

std::span<const Arc> taken(const Graph& graph, const Induction& induction, StateId id) {
  if (!graph.states[id].is_decision) return graph.arcs_of(id);
  return {&graph.arcs[induction.best_arc[id]], 1};
}

/// The totals of the policy that the induction found.
Totals totals_of(const Graph& graph, const Induction& induction) {
  Totals totals(graph.dimensions);
  std::vector<double> mass(graph.size());
  mass[0] = 1;
  for (StateId id = 0; id < graph.size(); ++id) {
    if (mass[id] == 0) continue;
    for (const Arc& arc : taken(graph, induction, id)) {
      mass[arc.child] += mass[id] * arc.weight;
      for (std::size_t i = 0; i < totals.size(); ++i)
        totals[i] += mass[id] * arc.weight * graph.reward(arc)[i];
    }
  }
  return totals;
}

/// The mixture's prices in the problem's own units. Without an objective only their ratios count.
Totals price_of(const Mixture& mixture, const Totals& units, bool has_objective) {
  Totals price(units.size(), has_objective ? 1 : 0);
  double total = 1e-100;
  for (std::size_t i = 1; i < price.size(); ++i) total += mixture.price(i - 1);
  for (std::size_t i = 1; i < price.size(); ++i) {
    price[i] = mixture.price(i - 1) / units[i] * (has_objective ? units[0] : 1 / total);
  }
  return price;
}

}  // namespace

Induction induce(const Graph& graph, const Totals& price, const Limits& limits) {
  Induction induction{std::vector<double>(graph.size()), std::vector<std::uint32_t>(graph.size())};
  for (StateId id = graph.size(); id-- > 0;) {
    if (id % 4096 == 0) limits.check();
    const Graph::State& state = graph.states[id];
    double value = state.is_decision ? -std::numeric_limits<double>::infinity() : 0;
    std::uint32_t best = state.first_arc;
    for (std::uint32_t at = state.first_arc; at < state.first_arc + state.arc_count; ++at) {
      const Arc& arc = graph.arcs[at];
      const double through =
          induction.value[arc.child] + (arc.reward == 0 ? 0 : priced(price, graph.reward(arc)));
      best = through > value ? at : best;
      value = state.is_decision ? std::max(value, through) : value + arc.weight * through;
    }
    induction.value[id] = value;
    induction.best_arc[id] = best;
  }
  return induction;
}

double rounding(const Totals& price, const Totals& floors) {
  double size = price[0] * std::abs(floors[0]);
  for (std::size_t i = 1; i < price.size(); ++i) size += price[i];
  return 1e-13 * size;
}

Totals units_of(const Goal& goal) {
  Totals units{goal.highest > goal.lowest ? goal.highest - goal.lowest : 1};
  for (const Row& row : goal.rows)
    units.push_back(std::sqrt(std::max(row.floor * (1 - row.floor), 1e-4)));
  return units;
}

Relaxation relax(const Graph& graph, const Totals& floors, Totals start, const Search& search) {
  const bool has_objective = search.problem.has_objective;
  const Totals units = units_of(search.goal);
  // Without an objective, all rows ask for more than there is, so the scarcest gets the most room.
  const double extra = has_objective ? 0 : 1 / *std::min_element(units.begin(), units.end());
  Mixture mixture(graph.dimensions - 1, has_objective ? 1e4 : 1);
  Relaxation relaxation{start, std::numeric_limits<double>::infinity(), {}};
  Totals price = std::move(start);
  for (std::size_t round = 0; round < 40 * graph.dimensions; ++round) {
    const Induction induction = induce(graph, price, search.limits);
    const double bound = induction.value[0] - priced(price, floors.data()) + price[0] * floors[0] +
                         rounding(price, floors);
    if (bound < relaxation.bound) {
      relaxation.bound = bound;
      relaxation.price = price;
    }
    if (bound < floors[0]) return relaxation;
    const Totals totals = totals_of(graph, induction);
    std::vector<double> shortfalls;
    for (std::size_t i = 1; i < totals.size(); ++i)
      shortfalls.push_back((floors[i] - totals[i]) / units[i] + extra);
    relaxation.mixture.emplace_back(price, 0);
    if (!mixture.add((totals[0] - search.goal.lowest) / units[0], std::move(shortfalls))) break;
    price = price_of(mixture, units, has_objective);
  }
  const std::vector<double> shares = mixture.shares();
  double total = 1e-100;
  for (const double share : shares) total += share;
  for (std::size_t j = 0; j < shares.size(); ++j) relaxation.mixture[j].second = shares[j] / total;
  std::erase_if(relaxation.mixture, [](const auto& column) { return column.second < 1e-9; });
  return relaxation;
}

std::vector<double> mixed_totals(const Graph& graph, const Relaxation& relaxation,
                                 const Limits& limits) {
  const std::size_t dimensions = graph.dimensions;
  std::vector<double> mixed(graph.size() * dimensions);
  for (const auto& [price, share] : relaxation.mixture) {
    const Induction induction = induce(graph, price, limits);
    std::vector<double> totals(mixed.size());
    for (StateId id = graph.size(); id-- > 0;) {
      for (const Arc& arc : taken(graph, induction, id)) {
        for (std::size_t i = 0; i < dimensions; ++i) {
          totals[id * dimensions + i] +=
              arc.weight * (graph.reward(arc)[i] + totals[arc.child * dimensions + i]);
        }
      }
    }
    for (std::size_t i = 0; i < mixed.size(); ++i) mixed[i] += share * totals[i];
  }
  return mixed;
}

}  // namespace oddsmith::policy
