// Networks, as programs and as `spread` and `reinforce`, with the oracle's searches of the graph.
#include <fmt/format.h>

#include <algorithm>

#include "numbers.hpp"
#include "oddsmith/network.hpp"
#include "oracle/graphs.hpp"
#include "setups.hpp"

namespace oddsmith::differential {
namespace {

using Item = oracle::Graph::Item;

constexpr std::size_t most_enumerated_items = 15;

/// Weights on vertices that are fed and on items that are picked. Either list may be empty.
struct GraphSum {
  std::vector<double> fed;
  std::vector<double> picked;
  double lower = -HUGE_VAL;
  double upper = HUGE_VAL;
};

struct GraphCase {
  oracle::Graph graph;  ///< Its own weights are unused.
  GraphSum objective;
  bool minimize = false;
  std::vector<GraphSum> constraints;
  std::uint64_t spelling = 0;
};

bool can_enumerate(const oracle::Graph& graph) {
  return graph.items.size() <= most_enumerated_items;
}

SumTable tabulate(oracle::Graph graph, const GraphSum& sum) {
  std::vector<double> weights = sum.fed;
  weights.insert(weights.end(), sum.picked.begin(), sum.picked.end());
  SumTable table{{}, cancelling(weights), sum.lower, sum.upper};
  if (!can_enumerate(graph)) return table;
  graph.weights = sum.fed;
  if (!sum.fed.empty()) table.values = oracle::strategy_values(graph);
  table.values.resize(std::size_t{1} << graph.items.size());
  for (std::size_t i = 0; i < sum.picked.size(); ++i) {
    for (std::uint32_t bits = 0; bits < table.values.size(); ++bits)
      table.values[bits] += (bits >> i & 1U) != 0 ? sum.picked[i] : 0;
  }
  return table;
}

std::vector<GraphCase> smaller_cases(const GraphCase& whole) {
  std::vector<GraphCase> cases;
  const auto erase = [](auto& list, std::size_t at) {
    if (at < list.size()) list.erase(list.begin() + static_cast<std::ptrdiff_t>(at));
  };
  for (std::size_t i = 0; i < whole.constraints.size(); ++i)
    erase(cases.emplace_back(whole).constraints, i);
  for (std::size_t i = 0; i < whole.graph.items.size(); ++i) {
    GraphCase less = whole;
    erase(less.graph.items, i);
    erase(less.objective.picked, i);
    for (GraphSum& constraint : less.constraints) erase(constraint.picked, i);
    const auto& items = less.graph.items;
    if (std::ranges::any_of(items, &Item::choosable) && items[0].to >= 0)
      cases.push_back(std::move(less));
  }
  for (std::size_t vertex = 0; vertex + 1 < whole.objective.fed.size(); ++vertex) {
    if (whole.objective.fed[vertex] != 0) cases.emplace_back(whole).objective.fed[vertex] = 0;
  }
  return cases;
}

/// `Posed` is the class that derives from this one.
template <class Posed>
class GraphProblem : public Problem {
 public:
  explicit GraphProblem(GraphCase drawn) : case_(std::move(drawn)) {}

  [[nodiscard]] std::size_t decisions() const override {
    return std::ranges::count(case_.graph.items, true, &Item::choosable);
  }

  [[nodiscard]] Truth truth() const override {
    Truth truth{case_.minimize, tabulate(case_.graph, case_.objective), {}, {}};
    for (const GraphSum& sum : case_.constraints)
      truth.constraints.push_back(tabulate(case_.graph, sum));
    for (std::uint32_t bits = 0; bits < truth.objective.values.size(); ++bits)
      truth.allowed.push_back(oracle::affordable(case_.graph, bits));
    return truth;
  }

  [[nodiscard]] std::uint32_t position(const Result& result) const override {
    return oracle::strategy_bits(result.strategy);
  }

  [[nodiscard]] Problems smaller() const override {
    Problems problems;
    for (GraphCase& less : smaller_cases(case_))
      problems.push_back(std::make_unique<Posed>(std::move(less)));
    return problems;
  }

 protected:
  GraphCase case_;
};

class NetworkProgram final : public GraphProblem<NetworkProgram> {
 public:
  explicit NetworkProgram(GraphCase drawn) : GraphProblem(std::move(drawn)) {
    Random spelling(case_.spelling);
    text_ = oracle::spell(case_.graph, spelling);
    const std::size_t start = text_.find("#maximize");
    text_.erase(start, text_.find('\n', start) + 1 - start);
    text_ += fmt::format("#{} {}.\n", case_.minimize ? "minimize" : "maximize",
                         elements(case_.objective));
    const auto side = [](double bound) { return std::isinf(bound) ? "" : fmt::to_string(bound); };
    for (const GraphSum& sum : case_.constraints)
      text_ += fmt::format("{} {} {}.\n", side(sum.lower), elements(sum), side(sum.upper));
  }

  [[nodiscard]] Family family() const override { return Family::network_program; }
  [[nodiscard]] std::string text() const override { return text_; }
  [[nodiscard]] Result solve(const Setup& setup) const override { return solve_text(text_, setup); }

 private:
  [[nodiscard]] std::string elements(const GraphSum& sum) const {
    std::string text = "{ ";
    for (std::size_t i = 0; i < sum.fed.size(); ++i) {
      if (sum.fed[i] != 0) text += fmt::format("fed({}) => {}. ", i, sum.fed[i]);
    }
    for (std::size_t i = 0; i < sum.picked.size(); ++i) {
      if (case_.graph.items[i].choosable) text += fmt::format("pick({}) => {}. ", i, sum.picked[i]);
    }
    return text + "}";
  }

  std::string text_;
};

/// `spread` where the graph has items that make sources, and else `reinforce`.
class NetworkFile final : public GraphProblem<NetworkFile> {
 public:
  explicit NetworkFile(GraphCase drawn) : GraphProblem(std::move(drawn)) {
    const oracle::Graph& graph = case_.graph;
    network_.directed = !graph.items[0].two_way;
    auto& of_nodes = network_.node_attributes;
    auto& of_edges = network_.edge_attributes;
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      network_.nodes.push_back(std::to_string(vertex));
      of_nodes["weight"].push_back(fmt::to_string(case_.objective.fed[vertex]));
      of_nodes["price"].push_back(std::to_string(graph.budget + 1));
    }
    for (const Item& item : graph.items) {
      if (item.to < 0) {
        of_nodes["price"][item.from] = std::to_string(item.cost);
        problem_.adoption = item.second_chance;
        continue;
      }
      network_.edges.emplace_back(item.to, item.from);
      of_edges["p"].push_back(fmt::to_string(item.chance));
      of_edges["q"].push_back(fmt::to_string(item.chance + (1 - item.chance) * item.second_chance));
      of_edges["cost"].push_back(std::to_string(item.cost));
    }
    problem_.input.network = network_;
    problem_.input.parallel = "keep";
    problem_.probability = "p";
    problem_.weight = "weight";
    problem_.budget = graph.budget;
    problem_.cost = spreads() ? "price" : "cost";
    if (spreads()) return;
    problem_.sources = "0";
    problem_.reinforced = "q";
  }

  [[nodiscard]] Family family() const override { return Family::network_file; }

  [[nodiscard]] std::string text() const override {
    std::string text = fmt::format("{}, {}, budget {}, adoption {}\n",
                                   spreads() ? "spread" : "reinforce from node 0",
                                   network_.directed == true ? "directed" : "undirected",
                                   case_.graph.budget, problem_.adoption);
    for (const auto& [from, to] : network_.edges) text += fmt::format("{}-{} ", from, to);
    for (const auto* columns : {&network_.edge_attributes, &network_.node_attributes}) {
      for (const auto& [name, cells] : *columns)
        text += fmt::format("\n{}: {}", name, fmt::join(cells, " "));
    }
    return text + "\n";
  }

  /// The strategy is renamed to that of the network's program.
  [[nodiscard]] Result solve(const Setup& setup) const override {
    NetworkResult found = (spreads() ? spread : reinforce)(problem_, setup.options);
    const std::vector<Item>& items = case_.graph.items;
    found.strategy.clear();
    for (const Pick& pick : found.plan) {
      const auto seeds = [&](const Item& item) {
        return item.to < 0 && std::to_string(item.from) == pick.nodes[0];
      };
      const auto item = spreads() ? std::ranges::find_if(items, seeds) - items.begin()
                                  : static_cast<std::ptrdiff_t>(pick.row) - 1;
      if (item == std::ssize(items)) throw std::logic_error("a seed is beyond the budget");
      found.strategy.push_back(fmt::format("pick({})", item));
    }
    return static_cast<const Result&>(found);
  }

 private:
  [[nodiscard]] bool spreads() const { return case_.graph.items.back().to < 0; }

  oddsmith::Graph network_;
  NetworkProblem problem_;
};

int between(Random& random, int least, int most) {
  return least + static_cast<int>(random.below(most + 1 - least));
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
  return drawn;
}

std::vector<double> draw_pick_weights(const oracle::Graph& graph, Random& random) {
  Numbers numbers(random, true);
  std::vector<double> weights;
  weights.reserve(graph.items.size());
  for (const Item& item : graph.items)
    weights.push_back(item.choosable ? numbers.weight(random.below(12) / 10.0) : 0);
  return weights;
}

/// Bounds the sum close to the value of a strategy, which is mostly an affordable one.
void add_constraint(GraphCase& drawn, GraphSum sum, bool from_below, Numbers& numbers,
                    Random& random) {
  const std::vector<double> values = tabulate(drawn.graph, sum).values;
  std::uint32_t bits = random.below(values.size());
  while (!oracle::affordable(drawn.graph, bits) && random.below(20) != 0)
    bits &= ~(1U << random.below(drawn.graph.items.size()));
  (from_below ? sum.lower : sum.upper) = numbers.bound_near(values[bits]);
  drawn.constraints.push_back(std::move(sum));
}

}  // namespace

std::unique_ptr<Problem> draw_network_program(Random& random, bool large) {
  oracle::GraphRecipe recipe;
  recipe.choose_sources = !large && random.below(3) == 0;
  recipe.awkward = !large && random.below(3) == 0;
  recipe.vertices = large ? between(random, 12, 22) : between(random, 3, 6);
  if (!large && !recipe.choose_sources) recipe.vertices += between(random, 0, 4);
  recipe.edges = recipe.vertices + between(random, large ? 4 : -1, large ? 6 : 3);
  Numbers numbers(random, !large);
  GraphCase drawn = draw_graph(random, recipe, numbers);
  if (large) {
    drawn.graph.needs_an_edge = false;
    return std::make_unique<NetworkProgram>(std::move(drawn));
  }

  const auto coin = [&] { return random.below(2) == 0; };
  const auto picks = [&] { return GraphSum{{}, draw_pick_weights(drawn.graph, random)}; };
  drawn.minimize = random.below(6) == 0;
  const std::uint32_t shape = random.below(10);
  if (shape == 0) drawn.objective.picked = picks().picked;
  if (shape == 1 || shape == 2) {  // The cheapest way to reach a threshold, and its kin.
    drawn.minimize = random.below(4) != 0;
    add_constraint(drawn, std::exchange(drawn.objective, picks()), drawn.minimize, numbers, random);
  }
  if (shape == 3) {
    GraphSum other = drawn.objective;
    for (double& weight : other.fed) weight = coin() ? 0 : numbers.weight(1);
    other.fed[random.below(other.fed.size())] = numbers.weight(1);
    add_constraint(drawn, std::move(other), coin(), numbers, random);
  }
  while (random.below(4) == 0) add_constraint(drawn, picks(), coin(), numbers, random);
  return std::make_unique<NetworkProgram>(std::move(drawn));
}

std::unique_ptr<Problem> draw_network_file(Random& random, bool large) {
  oracle::GraphRecipe recipe;
  recipe.choose_sources = large || random.below(5) != 0;
  recipe.awkward = !large && random.below(4) == 0;
  recipe.vertices = large ? between(random, 10, 14) : between(random, 4, 6);
  recipe.edges = large ? 2 * recipe.vertices : recipe.vertices + between(random, 1, 3);
  Numbers numbers(random, false);
  GraphCase drawn = draw_graph(random, recipe, numbers);

  // Leave only what the two commands can express.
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
  graph.budget = between(random, 0, 4);
  return std::make_unique<NetworkFile>(std::move(drawn));
}

}  // namespace oddsmith::differential
