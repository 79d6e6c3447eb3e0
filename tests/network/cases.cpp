#include "network/cases.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace oddsmith::testing {
namespace {

bool has(std::uint32_t set, std::size_t item) { return (set >> item & 1U) != 0; }

bool picks_nodes(NetworkTask task) {
  return task == NetworkTask::spread || task == NetworkTask::mine;
}

std::vector<std::string> as_text(const std::vector<double>& numbers) {
  std::vector<std::string> texts;
  texts.reserve(numbers.size());
  for (const double number : numbers) texts.push_back(std::to_string(number));
  return texts;
}

template <class Pick>
std::vector<double> several(std::size_t count, Pick pick) {
  std::vector<double> numbers(count);
  std::ranges::generate(numbers, pick);
  return numbers;
}

/// The problem in plain numbers.
struct Plain {
  Graph graph;
  std::vector<double> usual;
  std::vector<double> raised;
  std::vector<double> weights;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;

  /// From the nodes `start`, along the edges `live`.
  [[nodiscard]] std::uint32_t reach(std::uint32_t start, std::uint32_t live) const {
    for (std::size_t round = 0; round < graph.nodes.size(); ++round) {
      for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
        const auto [from, to] = graph.edges[edge];
        if (!has(live, edge)) continue;
        if (has(start, from)) start |= 1U << to;
        if (has(start, to) && graph.directed == false) start |= 1U << from;
      }
    }
    return start;
  }

  [[nodiscard]] double weight(std::uint32_t nodes) const {
    double total = 0;
    for (std::size_t node = 0; node < weights.size(); ++node)
      total += has(nodes, node) ? weights[node] : 0;
    return total;
  }

  /// Under thresholds a node listens to at most one edge.
  [[nodiscard]] double threshold_chance(std::uint32_t live) const {
    double chance = 1;
    for (std::uint32_t node = 0; node < graph.nodes.size(); ++node) {
      double heard = 1;
      int count = 0;
      for (std::size_t edge = 0; edge < usual.size(); ++edge) {
        if (graph.edges[edge].second != node) continue;
        if (has(live, edge)) heard = ++count == 1 ? usual[edge] : 0;
        if (count == 0) heard -= usual[edge];
      }
      chance *= heard;
    }
    return chance;
  }
};

template <class Chance>
double chance_of(std::uint32_t set, std::size_t count, Chance chance) {
  double product = 1;
  for (std::size_t i = 0; i < count; ++i) product *= has(set, i) ? chance(i) : 1 - chance(i);
  return product;
}

std::vector<double> seed_values(const Plain& plain, const NetworkProblem& problem) {
  const std::size_t nodes = plain.graph.nodes.size();
  std::vector<double> if_all_take(std::size_t{1} << nodes);
  for (std::uint32_t live = 0; live < 1U << plain.usual.size(); ++live) {
    const double chance =
        problem.linear_threshold
            ? plain.threshold_chance(live)
            : chance_of(live, plain.usual.size(), [&](auto i) { return plain.usual[i]; });
    for (std::uint32_t seeds = 0; seeds < if_all_take.size(); ++seeds)
      if_all_take[seeds] += chance * plain.weight(plain.reach(seeds, live));
  }
  std::vector<double> values(if_all_take.size());
  for (std::uint32_t plan = 0; plan < values.size(); ++plan) {
    for (std::uint32_t taken = 0; taken < values.size(); ++taken) {
      values[plan] += if_all_take[taken] * chance_of(taken, nodes, [&](auto i) {
                        return has(plan, i) ? problem.adoption : 0;
                      });
    }
  }
  return values;
}

std::vector<double> edge_values(const Plain& plain, NetworkTask task) {
  const bool keeps = task == NetworkTask::sparsify;
  std::vector<double> values(std::size_t{1} << plain.usual.size());
  for (std::uint32_t live = 0; live < values.size(); ++live) {
    double worth = keeps ? 0 : plain.weight(plain.reach(1, live) & ~1U);
    for (const auto& [from, to] : plain.pairs)
      worth += has(plain.reach(1U << from, live), to) ? 1 : 0;
    for (std::uint32_t plan = 0; plan < values.size(); ++plan) {
      values[plan] += worth * chance_of(live, plain.usual.size(), [&](auto i) {
                        return has(plan, i) ? (keeps ? plain.usual[i] : plain.raised[i])
                               : keeps      ? 0
                                            : plain.usual[i];
                      });
    }
  }
  return values;
}

Plain random_plain(bool threshold, Random& random) {
  Plain plain;
  const std::uint32_t nodes = 3 + random.below(3);
  for (std::uint32_t node = 0; node < nodes; ++node)
    plain.graph.nodes.push_back(std::to_string(node));
  for (std::uint32_t edges = 3 + random.below(5); edges > 0; --edges) {
    const std::uint32_t from = random.below(nodes);
    plain.graph.edges.emplace_back(from, (from + 1 + random.below(nodes - 1)) % nodes);
  }
  plain.graph.directed = threshold || random.below(2) == 0;
  plain.usual = several(plain.graph.edges.size(),
                        [&] { return threshold ? random.below(3) / 16.0 : random.below(9) / 8.0; });
  for (const double usual : plain.usual)
    plain.raised.push_back(usual + (1 - usual) * random.below(5) / 4);
  plain.weights = random.below(2) == 0 ? std::vector<double>(nodes, 1)
                                       : several(nodes, [&] { return random.below(8) / 2.0; });
  return plain;
}

}  // namespace

double NetworkCase::cost(std::uint32_t plan) const {
  double total = 0;
  for (std::size_t i = 0; i < costs.size(); ++i) total += has(plan, i) ? costs[i] : 0;
  return total;
}

bool NetworkCase::allows(std::uint32_t plan, double within) const {
  return (plan & forced) == forced && (plan & forbidden) == 0 && cost(plan) <= within + 1e-9;
}

double NetworkCase::best(double within) const {
  double most = -1;
  for (std::uint32_t plan = 0; plan < values.size(); ++plan) {
    if (allows(plan, within)) most = std::max(most, values[plan]);
  }
  return most;
}

double NetworkCase::cheapest(double value) const {
  double least = -1;
  for (std::uint32_t plan = 0; plan < values.size(); ++plan) {
    if (allows(plan, least < 0 ? 1e9 : least) && values[plan] >= value) least = cost(plan);
  }
  return least;
}

NameRows NetworkCase::names(std::uint32_t plan) const {
  const auto& graph = std::get<Graph>(problem.input.network);
  NameRows rows;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    if (!has(plan, i)) continue;
    rows.push_back(picks_nodes(task) ? std::vector{graph.nodes[i]}
                                     : std::vector{graph.nodes[graph.edges[i].first],
                                                   graph.nodes[graph.edges[i].second]});
  }
  return rows;
}

NetworkCase random_case(NetworkTask task, Random& random) {
  NetworkCase made{task, {}, 0, {}, {}};
  NetworkProblem& problem = made.problem;
  const bool nodes = picks_nodes(task);
  problem.linear_threshold = nodes && random.below(4) == 0;
  problem.adoption = nodes && random.below(2) == 0 ? 0.75 : 1;
  Plain plain = random_plain(problem.linear_threshold, random);
  Graph& graph = plain.graph;
  const std::size_t items = nodes ? graph.nodes.size() : graph.edges.size();
  const bool priced = random.below(2) == 0;
  made.costs = several(items, [&] { return priced ? random.below(25) / 10.0 : 1; });
  made.budget = priced ? random.below(50) / 10.0 : random.below(4);
  NameRows pairs;
  for (std::uint32_t n = 1 + random.below(3); task == NetworkTask::sparsify && n > 0; --n) {
    const auto [from, to] =
        plain.pairs.emplace_back(random.below(3), random.below(graph.nodes.size()));
    pairs.push_back({graph.nodes[from], graph.nodes[to]});
  }
  made.values = nodes ? seed_values(plain, problem) : edge_values(plain, task);

  std::vector<std::string> marks(items, "open");
  if (task != NetworkTask::mine && random.below(4) == 0)
    std::tie(made.forced, marks[0], problem.force) = std::tuple(1, "in", "mark=in");
  if (random.below(4) == 0)
    std::tie(made.forbidden, marks[1], problem.forbid) = std::tuple(2, "out", "mark=out");
  graph.edge_attributes = {{"p", as_text(plain.usual)}, {"q", as_text(plain.raised)}};
  graph.node_attributes = {{"w", as_text(plain.weights)}};
  (nodes ? graph.node_attributes : graph.edge_attributes)
      .insert({{"c", as_text(made.costs)}, {"mark", marks}});
  problem.input.network = graph;
  problem.budget = made.budget;
  problem.cost = priced ? "c" : "";
  problem.weight = "w";
  if (task == NetworkTask::reinforce)
    std::tie(problem.sources, problem.reinforced) = std::pair("0", "q");
  if (task == NetworkTask::sparsify) problem.pairs = pairs;
  return made;
}

std::uint32_t bits_of(const std::vector<Pick>& plan) {
  std::uint32_t bits = 0;
  for (const Pick& pick : plan)
    bits |= 1U << (pick.row > 0 ? pick.row - 1 : std::stoul(pick.nodes[0]));
  return bits;
}

}  // namespace oddsmith::testing
