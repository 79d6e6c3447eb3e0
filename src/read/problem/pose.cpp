#include "read/problem/pose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "model/network/translation.hpp"
#include "read/network/lists.hpp"
#include "read/network/numbers.hpp"
#include "read/problem/links.hpp"
#include "read/problem/load.hpp"
#include "read/table/text.hpp"
#include "support/decimal.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

using network::Node;
using Items = std::vector<std::uint32_t>;

/// Weights and costs above this could overflow a sum.
constexpr double largest_amount = 1e100;

class Poser {
 public:
  Poser(NetworkTask task, const NetworkProblem& asked, network::Graph& graph, const Limits& limits)
      : task_(task),
        asked_(asked),
        graph_(graph),
        limits_(limits),
        mark_(decimal_mark(asked.input)),
        lists_(graph, column_rules(asked.input), limits),
        seeds_(chooses_seeds(task)),
        links_(task, asked, graph, limits) {}

  Posed pose() && {
    if (task_ == NetworkTask::sparsify) {
      group_pairs();
    } else {
      add_targets(seeds_ ? Items() : live_sources());
    }
    if (task_ == NetworkTask::mine) read_transactions();
    number_choices();
    posed_.model = make_model(true);
    posed_.evident_baseline = evident_baseline();
    if (!posed_.evident_baseline && !posed_.forced.empty()) posed_.unforced = make_model(false);
    if (is_set(asked_.strategy)) posed_.given = choices_of(given_items());
    for (Plan& transaction : posed_.transactions) transaction = choices_of(transaction);
    graph_.other_columns.add(lists_.columns());
    return std::move(posed_);
  }

 private:
  enum class Role : std::uint8_t { open, forced, forbidden };

  [[nodiscard]] static Location row_place(std::string_view flag, std::size_t row) {
    return {fmt::format("<{}>", spelt(flag).substr(2)), static_cast<int>(row) + 1, 1};
  }

  Items nodes(const Names& names, std::string_view flag) {
    if (const auto* list = std::get_if<std::string>(&names)) return lists_.nodes(*list, flag);
    std::vector<std::string> all;
    for (const auto& row : std::get<NameRows>(names)) all.insert(all.end(), row.begin(), row.end());
    return lists_.nodes(all, row_place(flag, 0));
  }

  static std::vector<network::EdgeName> edge_names(const NameRows& rows, std::string_view flag) {
    std::vector<network::EdgeName> names;
    for (const auto& row : rows) {
      const bool numbered = row.size() == 3 && flag != FLAG("--pairs");
      const auto position = numbered ? network::whole_number(row[2]) : std::nullopt;
      if (row.size() != 2 && !position)
        throw usage_error(fmt::format("each row of {} must have two names", flag));
      names.push_back({row[0], row[1], position, row_place(flag, names.size())});
    }
    return names;
  }

  Items items(const Names& names, std::string_view flag, bool all_parallel) {
    if (!is_set(names)) return {};
    if (seeds_) return nodes(names, flag);
    if (const auto* list = std::get_if<std::string>(&names))
      return lists_.edges(*list, flag, all_parallel);
    return lists_.edges(edge_names(std::get<NameRows>(names), flag), all_parallel);
  }

  Items given_items() {
    const auto* path = std::get_if<std::string>(&asked_.strategy);
    if (path == nullptr) return items(asked_.strategy, FLAG("--strategy"), false);
    return read_plan(table::read_text(*path, limits_), seeds_, lists_);
  }

  [[nodiscard]] double weight_of(const std::optional<network::Numbers>& weights, Node node) const {
    if (!weights) return 1;
    const bool empty = weight_column_->cells[node].empty();
    const double weight = empty ? -1 : weights->of(node);
    if (weight > largest_amount)
      throw weights->complaint(node, "which is too large; scale the weights");
    if (weight >= 0 || asked_.clamp_weights) return std::max(0.0, weight);
    if (node < weight_column_->lines.size() && weight_column_->lines[node] == 0) {
      throw weights->complaint(
          node, "so check that both files spell its name alike, or add its row; " FLAG(
                    "--clamp-weights") " counts such weights as 0");
    }
    throw weights->complaint(
        node,
        "but a weight must be a number of at least 0; pass " FLAG(
            "--clamp-weights") " to count such weights as 0, or leave the node out of " FLAG("--"
                                                                                             "targe"
                                                                                             "ts"));
  }

  Items live_sources() {
    Items sources = nodes(asked_.sources, FLAG("--sources"));
    if (sources.empty()) throw usage_error(FLAG("--sources") " names no node");
    std::erase_if(sources, [&](Node node) { return graph_.is_idle(node); });
    if (sources.empty())
      throw usage_error("all of " FLAG("--sources") " are out of service; name another");
    return sources;
  }

  void add_targets(Items sources) {
    std::optional<network::Numbers> weights;
    if (!asked_.weight.empty()) {
      weight_column_ =
          &graph_.node_columns.require(asked_.weight, FLAG("--weight"), "nodes", graph_.file);
      weights.emplace(graph_, *weight_column_, mark_);
    }
    Items targets(graph_.size());
    std::iota(targets.begin(), targets.end(), 0U);
    std::erase_if(targets, [&](Node node) { return graph_.is_idle(node); });
    if (is_set(asked_.targets)) {
      targets = nodes(asked_.targets, FLAG("--targets"));
    } else if (!seeds_) {
      std::erase_if(targets, [&](Node node) { return std::ranges::binary_search(sources, node); });
      double left_out = 0;
      for (const Node source : sources)
        left_out += weights ? std::max(0.0, weights->at(source).value_or(0)) : 1;
      posed_.weight_at_sources = left_out;
    }
    if (targets.empty())
      throw usage_error("there are no targets; name some with " FLAG("--targets"));
    for (const Node target : targets) weights_.push_back(weight_of(weights, target));
    groups_.push_back({std::move(sources), static_cast<std::uint32_t>(targets.size())});
    events_ = std::move(targets);
  }

  std::vector<network::NodePair> read_pairs() {
    if (const auto* path = std::get_if<std::string>(&asked_.pairs))
      return lists_.pairs(table::read_text(*path, limits_), asked_.weight);
    std::vector<network::NodePair> pairs;
    for (const network::EdgeName& name :
         edge_names(std::get<NameRows>(asked_.pairs), FLAG("--pairs"))) {
      pairs.push_back({lists_.finder().node(name.from, name.where),
                       lists_.finder().node(name.to, name.where), 1});
    }
    return pairs;
  }

  /// Each source costs a search of its own, so an undirected pair starts at its more common end.
  void group_pairs() {
    const std::vector<network::NodePair> pairs = read_pairs();
    if (pairs.empty()) throw usage_error(FLAG("--pairs") " lists no pair");
    const bool may_turn = links_.are_two_way();
    std::map<Node, int> uses;
    for (const auto& [from, to, weight] : pairs) ++uses[from], ++uses[to];
    std::map<Node, std::map<std::pair<Node, bool>, double>> by_source;
    for (const auto& [from, to, weight] : pairs) {
      const bool turned = may_turn && uses[to] > uses[from];
      by_source[turned ? to : from][{turned ? from : to, turned}] += weight;
    }
    for (const auto& [source, targets] : by_source) {
      for (const auto& [target, weight] : targets) {
        events_.push_back(target.first);
        weights_.push_back(weight);
        posed_.turned.push_back(target.second);
      }
      groups_.push_back({{source}, static_cast<std::uint32_t>(events_.size())});
    }
  }

  void read_transactions() {
    if (const auto* path = std::get_if<std::string>(&asked_.transactions)) {
      posed_.transactions = lists_.transactions(table::read_text(*path, limits_));
      return;
    }
    for (const auto& row : std::get<NameRows>(asked_.transactions)) {
      posed_.transactions.push_back(
          lists_.nodes(row, row_place(FLAG("--transactions"), posed_.transactions.size())));
    }
  }

  std::vector<Role> roles() {
    std::vector<Role> roles(seeds_ ? graph_.size() : graph_.edges.size(),
                            task_ == NetworkTask::mine ? Role::forbidden : Role::open);
    for (const Items& transaction : posed_.transactions) {
      for (const Node node : transaction) roles[node] = Role::open;
    }
    for (Node node = 0; seeds_ && node < graph_.size(); ++node) {
      if (graph_.is_idle(node)) roles[node] = Role::forbidden;
    }
    for (const std::uint32_t item : items(asked_.forbid, FLAG("--forbid"), true))
      roles[item] = Role::forbidden;
    for (const std::uint32_t item : items(asked_.force, FLAG("--force"), false)) {
      if (std::exchange(roles[item], Role::forced) == Role::open) continue;
      throw usage_error((seeds_ ? graph_.phrase(item) : graph_.phrase(graph_.edges[item])) +
                        (seeds_ && graph_.is_idle(item) ? " is forced, but out of service"
                                                        : " is both forced and forbidden"));
    }
    return roles;
  }

  template <class Item>
  static double cost_of(const network::Numbers& costs, const Item& item) {
    const double cost = costs.of(item);
    if (cost >= 0 && cost <= largest_amount) return cost;
    throw costs.complaint(item, "but a cost must be from 0 to 1e100; correct it, or " FLAG(
                                    "--forbid") " this choice");
  }

  void number_choices() {
    std::optional<network::Numbers> costs;
    if (!asked_.cost.empty()) {
      const network::Columns& columns = seeds_ ? graph_.node_columns : graph_.edge_columns;
      costs.emplace(
          graph_,
          columns.require(asked_.cost, FLAG("--cost"), seeds_ ? "nodes" : "edges", graph_.file),
          mark_);
    }
    const std::vector<Role> role = roles();
    choice_of_.assign(role.size(), no_decision);
    for (std::uint32_t item = 0; item < role.size(); ++item) {
      if (role[item] == Role::forbidden) continue;
      const double cost = !costs   ? 1
                          : seeds_ ? cost_of(*costs, item)
                                   : cost_of(*costs, graph_.edges[item]);
      if (role[item] == Role::forced) {
        posed_.forced.emplace_back(item, cost);
        continue;
      }
      choice_of_[item] = static_cast<std::uint32_t>(posed_.items.size());
      posed_.items.push_back(item);
      posed_.choices.costs.push_back(cost);
    }
  }

  [[nodiscard]] std::optional<double> evident_baseline() const {
    if (seeds_) return 0;
    if (has_free_links_) return std::nullopt;
    double weight = 0;
    for (std::uint32_t event = 0; const auto& [sources, end] : groups_) {
      for (; event < end; ++event)
        weight += std::ranges::binary_search(sources, events_[event]) ? weights_[event] : 0;
    }
    return weight;
  }

  [[nodiscard]] Model make_model(bool forces) {
    std::vector<std::uint32_t> decision_of = choice_of_;
    std::vector<bool> is_raised(choice_of_.size());
    auto decisions = static_cast<std::uint32_t>(posed_.items.size());
    for (const auto& [item, cost] : posed_.forced) {
      is_raised[item] = forces;
      if (!forces) decision_of[item] = decisions++;
    }
    Network network{{}, {}, events_, groups_, std::vector<std::uint32_t>(graph_.size())};
    network.threshold = asked_.linear_threshold;
    const std::size_t count = links_.size() + (seeds_ ? graph_.size() : 0);
    limits_.reserve(24 * count);
    network.links.reserve(count);
    network.coins.reserve(count);
    const auto add = [&](const ItemLink& link) {
      network.add(link.ends, is_raised[link.item] ? link.raised : link.chance,
                  decision_of[link.item], link.raised);
    };
    links_.for_each([&](const ItemLink& link) {
      has_free_links_ |= link.chance > 0;
      seeds_ ? network.add(link.ends, link.chance) : add(link);
    });
    for (Node node = 0; seeds_ && node < graph_.size(); ++node)
      add({{node, Network::source, false}, node, 0, asked_.adoption});
    return network_model(graph_.file, std::move(network), decisions, weights_);
  }

  [[nodiscard]] Plan choices_of(const Items& chosen) const {
    Plan plan;
    for (const std::uint32_t item : chosen) {
      if (choice_of_[item] != no_decision) plan.push_back(choice_of_[item]);
    }
    return plan;
  }

  NetworkTask task_;
  const NetworkProblem& asked_;
  network::Graph& graph_;
  const Limits& limits_;
  table::Decimal mark_;
  network::ListReader lists_;
  Posed posed_;
  bool seeds_;
  EdgeLinks links_;
  bool has_free_links_ = false;  // That may exist with nothing chosen.
  std::vector<Network::Group> groups_;
  std::vector<Vertex> events_;
  std::vector<double> weights_;  // By event.
  const network::Column* weight_column_ = nullptr;
  std::vector<std::uint32_t> choice_of_;  // By item.
};

}  // namespace

std::vector<double> Posed::costs_with(const Plan& plan) const {
  std::vector<double> costs;
  costs.reserve(forced.size() + plan.size());
  for (const auto& [item, cost] : forced) costs.push_back(cost);
  for (const std::uint32_t choice : plan) costs.push_back(choices.costs[choice]);
  return costs;
}

double Posed::forced_cost() const { return static_cast<double>(decimal_sum(costs_with({}))); }

double Posed::budget_left(double budget) const {
  if (std::isinf(budget) || forced.empty()) return budget;
  std::vector<double> terms = costs_with({});
  terms.push_back(-budget);
  // What is left must not lose the benefit of the doubt that the whole has.
  return std::max(0.0, static_cast<double>(decimal_doubt(terms) / 4 - decimal_sum(terms)));
}

Posed pose(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
           const Limits& limits) {
  return Poser(task, problem, graph, limits).pose();
}

}  // namespace oddsmith
