#include "read/problem/links.hpp"

#include <fmt/core.h>

#include "read/problem/load.hpp"
#include "read/problem/scenarios.hpp"

namespace oddsmith {

/// Adds the links of one scenario.
class NetworkMaker::Copy {
 public:
  Copy(NetworkMaker& maker, std::size_t scenario, Vertex first, const Items& items,
       const std::vector<std::uint32_t>& fates, Network& network)
      : maker_(maker),
        graph_(maker.graph_),
        scenario_(scenario),
        sheets_(maker.sheets_[scenario]),
        first_(first),
        items_(items),
        fates_(fates),
        network_(network) {}

  [[nodiscard]] Vertex entry(network::Node node) const { return first_ + node; }
  [[nodiscard]] Vertex exit(network::Node node) const {
    return first_ + (maker_.exits_.empty() ? node : maker_.exits_[node]);
  }

  void add_edge(std::uint32_t index) {
    const network::Edge& edge = items_.edge_at(index, graph_);
    const bool is_whole = exit(edge.from) == entry(edge.from) && exit(edge.to) == entry(edge.to);
    const bool is_one = edge.two_way && is_whole && !maker_.is_lopsided_;
    add_arc(index, edge, edge.from, edge.to, is_one);
    if (!edge.two_way || is_one) return;
    add_arc(index, edge, edge.to, edge.from, false);
    if (!network_.twins.empty() && !maker_.is_lopsided_)
      --network_.twins[network_.links.size() - 1];
  }

  void add_node(network::Node node) {
    const std::uint32_t item = items_.first_node() + node;
    if (chooses_seeds(maker_.task_)) {
      options_ = {{item, maker_.problem_.adoption}};
      add({entry(node), Network::source, false}, 0);
    }
    if (exit(node) == entry(node)) return;
    const double chance =
        sheets_.of_nodes && !graph_.is_idle(node) ? sheets_.of_nodes->of(node) : 1;
    options_.clear();
    if (sheets_.of_reinforced_nodes) raise(item, chance, sheets_.of_reinforced_nodes->of(node));
    if (network_.blocks && items_.nodes > 0) options_ = {{item, 0}};
    add({exit(node), entry(node), false}, chance);
  }

 private:
  void raise(std::uint32_t item, double chance, double raised) {
    const bool is_new = !items_.is_node(item) && items_.edge(item) >= graph_.edges.size();
    maker_.raised_[items_.is_node(item) ? 1 : 0] += is_new ? 0 : 1;
    maker_.lowered_[items_.is_node(item) ? 1 : 0] += raised < chance ? 1 : 0;
    options_.push_back({item, std::max(chance, raised)});
  }

  void add_arc(std::uint32_t index, const network::Edge& edge, network::Node from, network::Node to,
               bool two_way) {
    double chance = index < graph_.edges.size() ? sheets_.usual.of(edge, to) : 0;
    if (!sheets_.arriving.empty()) chance /= std::max(1.0, sheets_.arriving[to]);
    options_.clear();
    for (auto [item, end] = items_.of_edge(index); item < end; ++item) {
      if (maker_.task_ == NetworkTask::sparsify) {
        options_.push_back({item, std::exchange(chance, 0)});
      } else if (network_.blocks) {
        options_.push_back({item, 0});
      } else {
        raise(item, chance,
              sheets_.reinforced ? sheets_.reinforced->of(edge, to)
                                 : items_.upgrades[item].chances[scenario_]);
      }
    }
    add({entry(to), exit(from), two_way}, chance);
  }

  void add(const Network::Link& link, double chance) {
    maker_.has_free_links_ |= chance > 0;
    for (const auto [item, its] : options_) chance = fates_[item] == always ? its : chance;
    std::erase_if(options_, [&](const Option& each) { return fates_[each.item] >= always; });
    if (options_.empty()) return network_.add(link, chance);
    if (options_.size() == 1)
      return network_.add(link, chance, fates_[options_[0].item], options_[0].chance);
    Coin coin{{}, {odds_of(chance)}};
    for (const auto [item, its] : options_) {
      coin.decisions.push_back(fates_[item]);
      const Odds odds = odds_of(its);
      for (std::size_t without = 0, count = coin.odds.size(); without < count; ++without)
        coin.odds.push_back(Odds{std::max(coin.odds[without], odds)});
    }
    network_.links.push_back(link);
    network_.coins.push_back(coin);
  }

  NetworkMaker& maker_;
  const network::Graph& graph_;
  std::size_t scenario_;
  const Sheets& sheets_;
  Vertex first_;
  const Items& items_;
  const std::vector<std::uint32_t>& fates_;
  Network& network_;
  std::vector<Option> options_;
};

NetworkMaker::NetworkMaker(NetworkTask task, const NetworkProblem& problem,
                           std::span<const Scenario> scenarios, network::Graph& graph,
                           const Limits& limits)
    : task_(task), problem_(problem), scenarios_(scenarios), graph_(graph), limits_(limits) {
  const table::Decimal mark = decimal_mark(problem.input);
  const std::string usual = probability_name(problem.probability, graph, mark);
  const bool raises = task == NetworkTask::reinforce || task == NetworkTask::reliability;
  for (const Scenario& scenario : scenarios) {
    limits.check();
    const auto read = [&](const std::string& given, const char* flag, bool of_nodes) {
      return StatedChances(in_scenario(given, scenario), flag, of_nodes, graph, mark);
    };
    Sheets& sheets = sheets_.emplace_back(Sheets{read(usual, FLAG("--probability"), false)});
    if (raises && !problem.reinforced.empty())
      sheets.reinforced.emplace(read(problem.reinforced, FLAG("--reinforced"), false));
    if (!problem.node_probability.empty())
      sheets.of_nodes.emplace(read(problem.node_probability, FLAG("--node-probability"), true));
    if (!problem.node_reinforced.empty())
      sheets.of_reinforced_nodes.emplace(
          read(problem.node_reinforced, FLAG("--node-reinforced"), true));
    is_lopsided_ |= sheets.usual.differ_by_direction() || problem.linear_threshold ||
                    (sheets.reinforced && sheets.reinforced->differ_by_direction());
    if (problem.linear_threshold) add_up_thresholds(sheets);
  }
}

/// Sums a hair over 1 come from rounding the weights, and are scaled down.
void NetworkMaker::add_up_thresholds(Sheets& sheets) const {
  sheets.arriving.resize(graph_.size());
  Ticker ticker(limits_);
  for (const network::Edge& edge : graph_.edges) {
    ticker.tick();
    for (const network::Node head : {edge.to, edge.from}) {
      if ((head == edge.from && !edge.two_way) ||
          (sheets.arriving[head] += sheets.usual.of(edge, head)) <= 1.001)
        continue;
      throw graph_.error(edge, fmt::format("with this edge, the weights into {} add up to more "
                                           "than 1, which the linear threshold "
                                           "model does not allow; scale them, or pass " FLAG(
                                               "--probability weighted-cascade"),
                                           graph_.phrase(head)));
    }
  }
}

/// Returns the number of vertices in a scenario.
Vertex NetworkMaker::number_exits(const Items& items, const std::vector<std::uint32_t>& fates) {
  const bool removes_nodes = task_ == NetworkTask::block && items.nodes > 0;
  Vertex count = graph_.size();
  exits_.clear();
  for (network::Node node = 0; node < graph_.size() && (removes_nodes || sheets_[0].of_nodes);
       ++node) {
    const auto may_fail = [&](const Sheets& sheets) {
      return sheets.of_nodes && sheets.of_nodes->of(node) < 1;
    };
    const bool splits =
        !graph_.is_idle(node) && (std::ranges::any_of(sheets_, may_fail) ||
                                  (removes_nodes && fates[items.first_node() + node] != never));
    exits_.push_back(splits ? count++ : node);
  }
  return count;
}

void NetworkMaker::note_lowered() {
  if (lowered_[0] + lowered_[1] == 0 || std::exchange(is_noted_, true)) return;
  const bool is_plain =
      sheets_.size() == 1 && sheets_[0].reinforced && !sheets_[0].of_reinforced_nodes;
  const auto are_all_lowered = [&](int kind) {
    return lowered_[kind] > 0 && lowered_[kind] == raised_[kind];
  };
  if (are_all_lowered(0) || are_all_lowered(1)) {
    throw usage_error(
        is_plain ? FLAG("--reinforced") " is below " FLAG(
                       "--probability") " on every edge; both are chances that an edge survives"
                 : fmt::format("every choice for {} would lower its probability; all are chances "
                               "to survive, and not to fail",
                               are_all_lowered(0) ? "an edge" : "a node"));
  }
  graph_.notes.push_back(
      is_plain
          ? fmt::format("on {}, " FLAG(
                            "--reinforced") " is below the probability, which then stays as it is",
                        network::counted(lowered_[0], "edge"))
          : "some choices are below the probability that they replace, which then stays as it is");
}

Network NetworkMaker::make(const Items& items, const std::vector<std::uint32_t>& fates,
                           const Targets& targets) {
  const Vertex block = number_exits(items, fates);
  const auto edges = static_cast<std::uint32_t>(graph_.edges.size() + items.new_edges.size());
  const bool has_arcs = is_lopsided_ || block > graph_.size();
  const std::size_t links =
      sheets_.size() *
      (edges +
       (has_arcs ? std::ranges::count(graph_.edges, true, &network::Edge::two_way) +
                       items.new_edges.size()
                 : 0) +
       block - (chooses_seeds(task_) ? 0 : graph_.size()));
  if (std::max(links, block * sheets_.size()) > 0x7FFFFFFFU) throw LimitReached(Stop::memory);
  limits_.reserve(24 * links);
  Network network{{}, {}, {}, {}, std::vector<std::uint32_t>(block * sheets_.size())};
  network.threshold = problem_.linear_threshold;
  network.is_joint = targets.are_joint;
  network.blocks = task_ == NetworkTask::block;
  network.links.reserve(links);
  network.coins.reserve(links);
  const bool has_twins = targets.groups.size() > 1 && block > graph_.size();
  for (std::uint32_t link = 0; has_twins && link < links; ++link) network.twins.push_back(link);
  Ticker ticker(limits_);
  for (std::size_t scenario = 0; scenario < sheets_.size(); ++scenario) {
    Copy copy(*this, scenario, static_cast<Vertex>(scenario * block), items, fates, network);
    for (std::uint32_t edge = 0; edge < edges; ++edge, ticker.tick()) copy.add_edge(edge);
    for (network::Node node = 0; node < graph_.size(); ++node, ticker.tick()) copy.add_node(node);
    if (sheets_.size() > 1) network.scenarios.push_back(scenarios_[scenario].probability);
    const auto before = static_cast<std::uint32_t>(network.events.size());
    for (const network::Node node : targets.nodes) network.events.push_back(copy.exit(node));
    for (const auto& [sources, end] : targets.groups) {
      // The copies lie apart, so one search serves them all, unless each has to be whole.
      if (scenario == 0 || targets.groups.size() > 1 || targets.are_joint)
        network.groups.emplace_back();
      for (const network::Node node : sources)
        network.groups.back().sources.push_back(copy.entry(node));
      network.groups.back().end = before + end;
    }
  }
  if (has_twins) network.twins.resize(network.links.size());
  note_lowered();
  return network;
}

}  // namespace oddsmith
