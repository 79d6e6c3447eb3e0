#include "graph_case.hpp"

namespace oddsmith::differential {
namespace {

constexpr std::size_t most_enumerated_items = 15;

bool can_enumerate(const oracle::Graph& graph) {
  return graph.items.size() <= most_enumerated_items;
}

/// Costs that differ from each other, and from the budget, only in their last digit.
void lengthen_costs(oracle::Graph& graph, Random& random) {
  const std::int64_t unit = random.below(2) == 0 ? 1'000'000'000 : 100'000'000'000;
  for (Item& item : graph.items) item.cost = item.cost * unit + random.below(3);
  graph.budget = graph.budget * unit + random.below(5);
}

}  // namespace

SumTable tabulate(oracle::Graph graph, const GraphSum& sum) {
  const bool known = can_enumerate(graph);
  SumTable table(known ? std::size_t{1} << graph.items.size() : 0);
  table.lower = sum.lower;
  table.upper = sum.upper;
  const auto add_fates = [&] {
    const auto fates =
        known ? oracle::strategy_fates(graph) : std::vector<oracle::Fates>(graph.vertices);
    for (int vertex = 0; vertex < graph.vertices; ++vertex)
      table.add_event(graph.weights[vertex], fates[vertex].fed, fates[vertex].unfed);
  };
  graph.weights = sum.fed;
  if (!sum.fed.empty()) add_fates();
  for (const auto& [source, target] : sum.pairs) {
    graph.sources = {source};
    graph.weights.assign(graph.vertices, 0);
    graph.weights[target] = 1;
    add_fates();
  }
  for (std::size_t i = 0; i < sum.picked.size(); ++i) table.add_decision(sum.picked[i], 1U << i);
  return table;
}

GraphCase draw_graph(Random& random, const oracle::GraphRecipe& recipe, Numbers& numbers) {
  GraphCase drawn;
  drawn.graph = oracle::random_graph(random, recipe);
  drawn.spelling = random.next();
  const bool only_if_picked = random.below(5) == 0;
  for (Item& item : drawn.graph.items) {
    item.chance = only_if_picked && item.choosable ? 0 : numbers.chance(item.chance);
    item.second_chance = numbers.chance(item.second_chance);
  }
  for (const double weight : drawn.graph.weights)
    drawn.objective.fed.push_back(numbers.weight(weight));
  if (!recipe.awkward || random.below(4) != 0) return drawn;
  lengthen_costs(drawn.graph, random);
  return drawn;
}

void add_constraint(GraphCase& drawn, GraphSum sum, bool from_below, Numbers& numbers,
                    Random& random) {
  const SumTable table = tabulate(drawn.graph, sum);
  std::uint32_t bits = random.below(table.size());
  while (!oracle::affordable(drawn.graph, bits) && random.below(20) != 0)
    bits &= ~(1U << random.below(drawn.graph.items.size()));
  (from_below ? sum.lower : sum.upper) =
      numbers.bound_near(table.value(bits), table.shortfall(bits));
  drawn.constraints.push_back(std::move(sum));
}

Truth truth_of(const GraphCase& drawn) {
  Truth truth{
      drawn.minimize, tabulate(drawn.graph, drawn.objective), {}, {}, drawn.baskets.empty()};
  for (const GraphSum& sum : drawn.constraints)
    truth.constraints.push_back(tabulate(drawn.graph, sum));
  for (std::uint32_t bits = 0; bits < truth.objective.size(); ++bits) {
    const auto support = std::ranges::count(drawn.baskets, bits,
                                            [&](std::uint32_t basket) { return basket & bits; });
    truth.allowed.push_back(oracle::affordable(drawn.graph, bits) && support >= drawn.support);
  }
  return truth;
}

std::vector<GraphCase> smaller_cases(const GraphCase& whole) {
  std::vector<GraphCase> cases;
  const auto erase = [](auto& list, std::size_t at) {
    if (at < list.size()) list.erase(list.begin() + static_cast<std::ptrdiff_t>(at));
  };
  for (std::size_t i = 0; i < whole.constraints.size() && !whole.needs_constraint; ++i)
    erase(cases.emplace_back(whole).constraints, i);
  for (std::size_t i = 0; i < whole.graph.items.size(); ++i) {
    GraphCase less = whole;
    erase(less.graph.items, i);
    erase(less.objective.picked, i);
    for (GraphSum& constraint : less.constraints) erase(constraint.picked, i);
    for (std::uint32_t& basket : less.baskets)
      basket = (basket & ((1U << i) - 1)) | basket >> (i + 1) << i;
    const auto& items = less.graph.items;
    if (std::ranges::any_of(items, &Item::choosable) && items[0].to >= 0)
      cases.push_back(std::move(less));
  }
  for (std::size_t vertex = 0; vertex + 1 < whole.objective.fed.size(); ++vertex) {
    if (whole.objective.fed[vertex] != 0) cases.emplace_back(whole).objective.fed[vertex] = 0;
  }
  for (std::size_t i = 1; i < whole.objective.pairs.size(); ++i)
    erase(cases.emplace_back(whole).objective.pairs, i);
  return cases;
}

}  // namespace oddsmith::differential
