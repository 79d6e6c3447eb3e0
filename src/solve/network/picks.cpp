#include "solve/network/picks.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solve/conclude.hpp"

namespace oddsmith {
namespace {

void turn(double total, std::optional<Sampled>& sampled) {
  if (!sampled) return;
  const double rounding = 1e-14 * total;  // A sampler adds up the weights in its own order.
  sampled->high = total + rounding -
                  std::exchange(sampled->low, std::max(0.0, total - rounding - sampled->high));
}

}  // namespace

Pick pick_of(const Posed& posed, const network::Graph& graph, std::uint32_t item, double cost) {
  const Items& items = posed.items;
  const network::Column* labels = network::label_column(graph);
  Pick pick{{}, {}, 0, cost};
  const auto add = [&](network::Node node) {
    pick.nodes.emplace_back(graph.name(node));
    pick.labels.emplace_back(
        labels != nullptr && labels->cells[node] != graph.name(node) ? labels->cells[node] : "");
  };
  if (items.is_node(item)) {
    add(items.node(item));
    return pick;
  }
  const network::Edge& edge = items.edge_at(items.edge(item), graph);
  add(edge.from);
  add(edge.to);
  pick.row = edge.row + 1;
  if (!items.upgrades.empty()) pick.upgrade = items.upgrades[item].name;
  return pick;
}

std::vector<std::pair<std::uint32_t, double>> items_of(const Posed& posed, const Plan& plan) {
  std::vector<std::pair<std::uint32_t, double>> items = posed.forced;
  for (const std::uint32_t choice : plan)
    items.emplace_back(posed.item_of[choice], posed.choices.costs[choice]);
  std::ranges::sort(items);
  return items;
}

std::vector<QueryResult> queries_of(const Posed& posed, const network::Graph& graph,
                                    std::span<const double> chances) {
  const Targets& targets = posed.targets;
  const std::vector<double> mixed = posed.mixed(chances);
  std::vector<QueryResult> queries;
  queries.reserve(mixed.size());
  for (std::uint32_t event = 0; const auto& [sources, end] : targets.groups) {
    for (; event < std::min<std::size_t>({end, mixed.size(), targets.weights.size()}); ++event) {
      std::string name(graph.name(targets.nodes[event]));
      if (!targets.turned.empty()) {
        const std::string_view source = graph.name(sources[0]);
        name = targets.turned[event] ? fmt::format("{} - {}", name, source)
                                     : fmt::format("{} - {}", source, name);
      }
      queries.push_back({std::move(name), std::min(1.0, mixed[event])});
    }
  }
  return queries;
}

std::vector<Importance> importance_of(const Posed& posed, const network::Graph& graph,
                                      const Plan& plan, std::span<const double> effects,
                                      const Limits& limits) {
  const Strategy made = posed.choices.marks(plan);
  Plan order;
  for (std::uint32_t index = 0; index < effects.size(); ++index) {
    if (!std::isnan(effects[index])) order.push_back(index);
  }
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::uint32_t index) { return effects[index]; });
  limits.reserve(order.size() * 3 * sizeof(Importance));
  std::vector<Importance> found;
  found.reserve(order.size());
  for (const std::uint32_t index : order) {
    const bool is_forced = index >= made.size();
    const auto [item, cost] = is_forced
                                  ? posed.forced[index - made.size()]
                                  : std::pair(posed.item_of[index], posed.choices.costs[index]);
    found.push_back(
        {pick_of(posed, graph, item, cost), is_forced || made[index] == 1, effects[index] + 0.0});
  }
  return found;
}

void turn_to_reached(double total, Worth& worth) {
  worth.value = std::exchange(worth.loss, 0);
  turn(total, worth.sampled);
  if (worth.sampled && worth.sampled->samples == 0)
    worth.sampled->low = worth.sampled->high = worth.value;
}

void turn_to_reached(double total, NetworkResult& result) {
  const auto turned = [&](double bound, const Worth& before) {
    return before.sampled || bound > before.value ? std::clamp(total - bound, 0.0, before.loss)
                                                  : before.loss;
  };
  for (CurvePoint& point : result.curve) {
    point.bound = turned(point.bound, point.best);
    turn_to_reached(total, point.best);
  }
  const Worth before = result.worth.value_or(Worth{0, {}, total});
  for (std::optional<double>* bound : {&result.bound, &result.certain_bound}) {
    if (*bound) *bound = turned(**bound, before);
  }
  if (!result.worth) return;
  turn_to_reached(total, *result.worth);
  result.objective = result.worth->value;
  turn(total, result.sampled);
  if (result.sampled && !before.sampled) result.sampled->low = result.sampled->high = before.loss;
  if (result.bound) result.gap = relative_gap(*result.bound, before.loss);
  if (result.gain) result.gain->baseline = before.loss + result.gain->value;
}

}  // namespace oddsmith
