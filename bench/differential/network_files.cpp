// Networks as `spread`, `reinforce`, `sparsify` and `mine` take them.
#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "api/network.hpp"
#include "network_report.hpp"

namespace oddsmith::differential {
namespace {

class NetworkFile final : public GraphProblem<NetworkFile> {
 public:
  explicit NetworkFile(GraphCase drawn) : GraphProblem(std::move(drawn)) {
    const GraphSum& value = case_.needs_constraint ? case_.constraints[0] : case_.objective;
    const bool seeds = case_.graph.items.back().to < 0;
    task_ = !case_.baskets.empty() ? NetworkTask::mine
            : seeds                ? NetworkTask::spread
            : value.pairs.empty()  ? NetworkTask::reinforce
                                   : NetworkTask::sparsify;
    describe_graph(value);
    value_ = tabulate(case_.graph, value);
    problem_.linear_threshold = case_.graph.thresholds;
    problem_.curve = case_.wants_curve;
    problem_.input.network = network_;
    problem_.input.parallel = "keep";
    problem_.probability = task_ == NetworkTask::sparsify ? "q" : "p";
    problem_.budget = stated_cost(case_, case_.graph.budget);
    problem_.cost = seeds ? "price" : "cost";
    if (!value.fed.empty()) problem_.weight = "weight";
    if (case_.minimize) problem_.at_least = value.lower;
    if (task_ == NetworkTask::reinforce)
      std::tie(problem_.sources, problem_.reinforced) = std::pair("0", "q");
    for (const auto& [source, target] : value.pairs)
      rows_.push_back({std::to_string(source), std::to_string(target)});
    if (task_ == NetworkTask::sparsify) problem_.pairs = rows_;
    if (task_ == NetworkTask::mine) describe_baskets(value.lower);
  }

  [[nodiscard]] Family family() const override {
    return task_ == NetworkTask::mine ? Family::itemsets : Family::network_file;
  }

  [[nodiscard]] std::string text() const override {
    constexpr std::array tasks{"spread", "reinforce from node 0", "sparsify by q", "mine"};
    std::string text = fmt::format("{}, {}, budget {}, adoption {}", tasks[static_cast<int>(task_)],
                                   network_.directed == true ? "directed" : "undirected",
                                   problem_.budget.value_or(0), problem_.adoption);
    if (case_.graph.thresholds) text += ", linear thresholds";
    if (case_.wants_curve) text += ", with the curve";
    if (case_.needs_constraint) text += fmt::format(", at least {}", case_.constraints[0].lower);
    if (task_ == NetworkTask::mine) text += fmt::format(", support {}", case_.support);
    for (const auto& row : rows_) text += fmt::format(" ({})", fmt::join(row, " "));
    text += "\n";
    for (const auto& [from, to] : network_.edges) text += fmt::format("{}-{} ", from, to);
    for (const auto* columns : {&network_.edge_attributes, &network_.node_attributes}) {
      for (const auto& [name, cells] : *columns)
        text += fmt::format("\n{}: {}", name, fmt::join(cells, " "));
    }
    return text + "\n";
  }

  /// Strategies are renamed to those of the network's program.
  [[nodiscard]] Result solve(const Setup& setup) const override {
    NetworkResult found = run_network(task_, problem_, setup.options);
    found.strategy.clear();
    for (const Pick& pick : found.plan)
      found.strategy.push_back(pick.row > 0 ? fmt::format("pick({})", pick.row - 1)
                                            : atom_of_seed(pick.nodes[0]));
    if (found.worth && value_.size() > 0)
      check_network_report(case_, value_, position(found.strategy), found);
    if (found.solutions) {
      for (std::vector<std::string>& seeds : *found.solutions) {
        for (std::string& seed : seeds) seed = atom_of_seed(seed);
      }
    }
    return static_cast<const Result&>(found);
  }

 private:
  [[nodiscard]] std::string cost_text(std::int64_t cost) const {
    return fmt::to_string(stated_cost(case_, cost));
  }

  std::string role(const Item& item) {
    if (item.forced) problem_.force = "role=in";
    if (item.choosable) return item.forced ? "in" : "open";
    if ((item.to < 0) == (case_.graph.items.back().to < 0)) problem_.forbid = "role=out";
    return "out";
  }

  void describe_graph(const GraphSum& value) {
    const oracle::Graph& graph = case_.graph;
    network_.directed = !graph.items[0].two_way;
    auto& of_nodes = network_.node_attributes;
    auto& of_edges = network_.edge_attributes;
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      network_.nodes.push_back(std::to_string(vertex));
      if (!value.fed.empty()) of_nodes["weight"].push_back(fmt::to_string(value.fed[vertex]));
      of_nodes["price"].push_back(cost_text(graph.budget + 1));
      of_nodes["role"].emplace_back("open");
    }
    for (const Item& item : graph.items) {
      if (item.to < 0) {
        of_nodes["price"][item.from] = cost_text(item.cost);
        of_nodes["role"][item.from] = role(item);
        problem_.adoption = item.second_chance;
        continue;
      }
      network_.edges.emplace_back(item.to, item.from);
      of_edges["p"].push_back(fmt::to_string(item.chance));
      of_edges["q"].push_back(fmt::to_string(item.raised.value_or(item.chance)));
      of_edges["cost"].push_back(cost_text(item.cost));
      of_edges["role"].push_back(role(item));
    }
  }

  void describe_baskets(double threshold) {
    const std::vector<Item>& items = case_.graph.items;
    for (const std::uint32_t basket : case_.baskets) {
      std::vector<std::string>& row = rows_.emplace_back();
      for (std::size_t i = 0; i < items.size(); ++i) {
        if ((basket >> i & 1U) != 0 && items[i].to < 0)
          row.push_back(std::to_string(items[i].from));
      }
    }
    problem_.transactions = rows_;
    problem_.min_support = case_.support;
    problem_.threshold = threshold;
  }

  [[nodiscard]] std::string atom_of_seed(const std::string& node) const {
    const std::vector<Item>& items = case_.graph.items;
    const auto found = std::ranges::find_if(
        items, [&](const Item& item) { return item.to < 0 && std::to_string(item.from) == node; });
    if (found == items.end()) throw std::logic_error("a seed is beyond the budget");
    return fmt::format("pick({})", found - items.begin());
  }

  NetworkTask task_;
  SumTable value_;
  oddsmith::Graph network_;
  NameRows rows_;  // Pairs or transactions.
  NetworkProblem problem_;
};

void ask_for_pairs(GraphCase& drawn, Random& random) {
  const int vertices = drawn.graph.vertices;
  for (Item& item : drawn.graph.items) item.chance = 0;
  drawn.objective.fed.clear();
  for (int count = between(random, 1, 4); count > 0; --count) {
    const int source = between(random, 0, vertices - 1);
    drawn.objective.pairs.emplace_back(source,
                                       (source + between(random, 1, vertices - 1)) % vertices);
  }
}

/// Some edges run side by side, and the weights into most vertices add up to just 1.
void ask_for_thresholds(oracle::Graph& graph, Random& random) {
  graph.thresholds = true;
  const Item* previous = nullptr;
  for (Item& item : graph.items) {
    item.two_way = false;
    if (item.to < 0) continue;
    const std::uint32_t kind = previous == nullptr ? 2 : random.below(4);
    if (kind == 0) std::tie(item.from, item.to) = std::pair(previous->from, previous->to);
    if (kind == 1) std::tie(item.from, item.to) = std::pair(previous->to, previous->from);
    previous = &item;
  }
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    const int whole = random.below(2) == 0 ? 10 : 100;
    int left = random.below(4) == 0 ? between(random, 0, whole) : whole;
    const auto arrives = [&](const Item& item) { return item.to >= 0 && item.from == vertex; };
    auto count = std::ranges::count_if(graph.items, arrives);
    for (Item& item : graph.items) {
      if (!arrives(item)) continue;
      const int share = --count == 0 ? left : between(random, 0, left);
      left -= share;
      item.chance = 1.0 * share / whole;
    }
  }
}

/// Forces a few choices and forbids a few, but leaves the last open.
void give_roles(oracle::Graph& graph, Random& random) {
  for (Item& item : std::span(graph.items).first(graph.items.size() - 1)) {
    if (!item.choosable || random.below(4) != 0) continue;
    item.forced = item.choosable = random.below(2) == 0;
  }
}

/// Makes the value a constraint, and asks for the cheapest plan or for all frequent ones.
void ask_for_a_value(GraphCase& drawn, bool itemsets, Numbers& numbers, Random& random) {
  add_constraint(drawn, std::exchange(drawn.objective, {}), true, numbers, random);
  drawn.needs_constraint = true;
  drawn.minimize = !itemsets;
  for (const Item& item : drawn.graph.items)
    drawn.objective.picked.push_back(stated_cost(drawn, item.cost));
  if (!itemsets) return;
  drawn.support = between(random, 1, 2);
  drawn.baskets.resize(between(random, 2, 7));
  for (std::uint32_t& basket : drawn.baskets) {
    basket = random.below(1U << 15U);
    basket |= random.below(1U << 15U);
  }
}

}  // namespace

std::unique_ptr<Problem> draw_network_file(Random& random, bool large) {
  oracle::GraphRecipe recipe;
  recipe.choose_sources = large || random.below(5) < 3;
  recipe.awkward = !large && random.below(4) == 0;
  recipe.vertices = large ? between(random, 10, 14) : between(random, 4, 6);
  recipe.edges = large ? 2 * recipe.vertices : recipe.vertices + between(random, 1, 3);
  Numbers numbers(random, false);
  GraphCase drawn = draw_graph(random, recipe, numbers);

  // Leave only what the commands can express.
  oracle::Graph& graph = drawn.graph;
  const bool two_way = large || random.below(6) != 0;
  const double adoption = random.below(2) == 0 ? 1 : numbers.chance(0.7);
  for (Item& item : graph.items) {
    item.two_way = two_way;
    if (item.to < 0) std::tie(item.chance, item.second_chance) = std::pair(0, adoption);
    if (item.to == item.from) item.to = (item.to + 1) % graph.vertices;
    if (!recipe.choose_sources) item.choosable = true;
  }
  graph.needs_an_edge = false;
  graph.sources = recipe.choose_sources ? std::vector<int>() : std::vector{0};
  if (!recipe.choose_sources) drawn.objective.fed[0] = 0;
  if (graph.budget < 100) graph.budget = between(random, 0, 4);
  drawn.cost_places = random.below(3) == 0 ? between(random, 1, 3) : 0;
  if (!recipe.choose_sources && random.below(2) == 0) ask_for_pairs(drawn, random);
  if (recipe.choose_sources && !large && random.below(4) == 0) ask_for_thresholds(graph, random);
  for (Item& item : graph.items) {
    if (item.to >= 0 && item.choosable)
      item.raised = item.chance + (1 - item.chance) * item.second_chance;
  }
  const std::uint32_t question = large ? 5 : random.below(6);
  const bool itemsets = question == 0 && recipe.choose_sources;
  if (!large && !itemsets && random.below(4) == 0) give_roles(graph, random);
  if (question < 2) ask_for_a_value(drawn, itemsets, numbers, random);
  drawn.wants_curve = question == 2 && graph.budget < 100;
  return std::make_unique<NetworkFile>(std::move(drawn));
}

}  // namespace oddsmith::differential
