#include "api/network/pose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "api/network/links.hpp"
#include "api/network/load.hpp"
#include "api/network/plan_file.hpp"
#include "read/network/lists.hpp"
#include "read/network/numbers.hpp"
#include "read/table/text.hpp"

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
        problem_(posed_.problem) {}

  Posed pose() && {
    problem_.chooses_seeds = task_ == NetworkTask::spread || task_ == NetworkTask::mine;
    problem_.threshold = asked_.linear_threshold;
    problem_.vertices = graph_.size() + (problem_.chooses_seeds ? 1 : 0);
    problem_.links = make_links(task_, asked_, graph_, limits_);
    if (task_ == NetworkTask::sparsify) {
      group_pairs();
    } else {
      add_targets(problem_.chooses_seeds ? Items{graph_.size()}
                                         : nodes(asked_.sources, "--sources"));
    }
    if (problem_.chooses_seeds) add_seed_links();
    if (task_ == NetworkTask::mine) read_transactions();
    number_choices();
    if (is_set(asked_.strategy)) posed_.given = choices_of(given_items());
    for (sampling::Plan& transaction : posed_.transactions) transaction = choices_of(transaction);
    graph_.other_columns.add(lists_.columns());
    return std::move(posed_);
  }

 private:
  enum class Role : std::uint8_t { open, forced, forbidden };

  [[nodiscard]] static Location row_place(std::string_view flag, std::size_t row) {
    return {fmt::format("<{}>", flag.substr(2)), static_cast<int>(row) + 1, 1};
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
      const bool numbered = row.size() == 3 && flag != "--pairs";
      const auto position = numbered ? network::whole_number(row[2]) : std::nullopt;
      if (row.size() != 2 && !position)
        throw usage_error(fmt::format("each row of {} must have two names", flag));
      names.push_back({row[0], row[1], position, row_place(flag, names.size())});
    }
    return names;
  }

  Items items(const Names& names, std::string_view flag, bool all_parallel) {
    if (!is_set(names)) return {};
    if (problem_.chooses_seeds) return nodes(names, flag);
    if (const auto* list = std::get_if<std::string>(&names))
      return lists_.edges(*list, flag, all_parallel);
    return lists_.edges(edge_names(std::get<NameRows>(names), flag), all_parallel);
  }

  Items given_items() {
    const auto* path = std::get_if<std::string>(&asked_.strategy);
    if (path == nullptr) return items(asked_.strategy, "--strategy", false);
    return read_plan(table::read_text(*path, limits_), problem_.chooses_seeds, lists_);
  }

  [[nodiscard]] double weight_of(const std::optional<network::Numbers>& weights, Node node) const {
    if (!weights) return 1;
    const bool empty = weight_column_->cells[node].empty();
    const double weight = empty ? -1 : weights->of(node);
    if (weight > largest_amount)
      throw weights->complaint(node, "which is too large; scale the weights");
    if (weight >= 0 || asked_.clamp_weights) return std::max(0.0, weight);
    if (node < weight_column_->lines.size() && weight_column_->lines[node] == 0) {
      throw weights->complaint(node,
                               "so check that both files spell its name alike, or add its row; "
                               "--clamp-weights counts such weights as 0");
    }
    throw weights->complaint(
        node,
        "but a weight must be a number of at least 0; pass --clamp-weights to count "
        "such weights as 0, or leave the node out of --targets");
  }

  void add_targets(Items sources) {
    if (sources.empty()) throw usage_error("--sources names no node");
    const auto is_idle = [&](Node node) { return node < graph_.size() && graph_.is_idle(node); };
    std::erase_if(sources, is_idle);
    if (sources.empty()) throw usage_error("all of --sources are out of service; name another");
    std::optional<network::Numbers> weights;
    if (!asked_.weight.empty()) {
      weight_column_ =
          &graph_.node_columns.require(asked_.weight, "--weight", "nodes", graph_.file);
      weights.emplace(graph_, *weight_column_, mark_);
    }
    Items targets(graph_.size());
    std::iota(targets.begin(), targets.end(), 0U);
    std::erase_if(targets, is_idle);
    if (is_set(asked_.targets)) {
      targets = nodes(asked_.targets, "--targets");
    } else if (!problem_.chooses_seeds) {
      std::erase_if(targets, [&](Node node) { return std::ranges::binary_search(sources, node); });
      double left_out = 0;
      for (const Node source : sources)
        left_out += weights ? std::max(0.0, weights->at(source).value_or(0)) : 1;
      posed_.weight_at_sources = left_out;
    }
    if (targets.empty()) throw usage_error("there are no targets; name some with --targets");
    sampling::Group& group = problem_.groups.emplace_back(sampling::Group{std::move(sources), {}});
    for (const Node target : targets) group.targets.push_back({target, weight_of(weights, target)});
  }

  std::vector<network::NodePair> read_pairs() {
    if (const auto* path = std::get_if<std::string>(&asked_.pairs))
      return lists_.pairs(table::read_text(*path, limits_), asked_.weight);
    std::vector<network::NodePair> pairs;
    for (const network::EdgeName& name : edge_names(std::get<NameRows>(asked_.pairs), "--pairs")) {
      pairs.push_back({lists_.finder().node(name.from, name.where),
                       lists_.finder().node(name.to, name.where), 1});
    }
    return pairs;
  }

  /// Each source costs a search of its own, so an undirected pair starts at its more common end.
  void group_pairs() {
    const std::vector<network::NodePair> pairs = read_pairs();
    if (pairs.empty()) throw usage_error("--pairs lists no pair");
    const bool may_turn = std::ranges::all_of(problem_.links, &sampling::Link::two_way);
    std::map<Node, int> uses;
    for (const auto& [from, to, weight] : pairs) ++uses[from], ++uses[to];
    std::map<Node, std::map<std::pair<Node, bool>, double>> by_source;
    for (const auto& [from, to, weight] : pairs) {
      const bool turned = may_turn && uses[to] > uses[from];
      by_source[turned ? to : from][{turned ? from : to, turned}] += weight;
    }
    for (const auto& [source, targets] : by_source) {
      sampling::Group& group = problem_.groups.emplace_back(sampling::Group{{source}, {}});
      for (const auto& [target, weight] : targets) {
        group.targets.push_back({target.first, weight});
        posed_.turned.push_back(target.second);
      }
    }
  }

  void add_seed_links() {
    for (sampling::Link& link : problem_.links) link.choice = sampling::no_choice;
    for (Node node = 0; node < graph_.size(); ++node) {
      problem_.links.push_back({graph_.size(), node, node, false, 0, asked_.adoption});
    }
  }

  void read_transactions() {
    if (const auto* path = std::get_if<std::string>(&asked_.transactions)) {
      posed_.transactions = lists_.transactions(table::read_text(*path, limits_));
      return;
    }
    for (const auto& row : std::get<NameRows>(asked_.transactions)) {
      posed_.transactions.push_back(
          lists_.nodes(row, row_place("--transactions", posed_.transactions.size())));
    }
  }

  std::vector<Role> roles() {
    std::vector<Role> roles(problem_.chooses_seeds ? graph_.size() : graph_.edges.size(),
                            task_ == NetworkTask::mine ? Role::forbidden : Role::open);
    for (const Items& transaction : posed_.transactions) {
      for (const Node node : transaction) roles[node] = Role::open;
    }
    for (Node node = 0; problem_.chooses_seeds && node < graph_.size(); ++node) {
      if (graph_.is_idle(node)) roles[node] = Role::forbidden;
    }
    for (const std::uint32_t item : items(asked_.forbid, "--forbid", true))
      roles[item] = Role::forbidden;
    for (const std::uint32_t item : items(asked_.force, "--force", false)) {
      if (std::exchange(roles[item], Role::forced) == Role::open) continue;
      throw usage_error(
          (problem_.chooses_seeds ? graph_.phrase(item) : graph_.phrase(graph_.edges[item])) +
          (problem_.chooses_seeds && graph_.is_idle(item) ? " is forced, but out of service"
                                                          : " is both forced and forbidden"));
    }
    return roles;
  }

  template <class Item>
  static double cost_of(const network::Numbers& costs, const Item& item) {
    const double cost = costs.of(item);
    if (cost >= 0 && cost <= largest_amount) return cost;
    throw costs.complaint(
        item, "but a cost must be from 0 to 1e100; correct it, or --forbid this choice");
  }

  /// Until now, each link's `choice` has been its item.
  void number_choices() {
    const bool seeds = problem_.chooses_seeds;
    std::optional<network::Numbers> costs;
    if (!asked_.cost.empty()) {
      const network::Columns& columns = seeds ? graph_.node_columns : graph_.edge_columns;
      costs.emplace(graph_,
                    columns.require(asked_.cost, "--cost", seeds ? "nodes" : "edges", graph_.file),
                    mark_);
    }
    const std::vector<Role> role = roles();
    choice_of_.assign(role.size(), sampling::no_choice);
    for (std::uint32_t item = 0; item < role.size(); ++item) {
      if (role[item] == Role::forbidden) continue;
      const double cost = !costs  ? 1
                          : seeds ? cost_of(*costs, item)
                                  : cost_of(*costs, graph_.edges[item]);
      if (role[item] == Role::forced) {
        posed_.forced.emplace_back(item, cost);
        posed_.forced_cost += cost;
        continue;
      }
      choice_of_[item] = static_cast<std::uint32_t>(posed_.items.size());
      posed_.items.push_back(item);
      problem_.costs.push_back(cost);
    }
    for (sampling::Link& link : problem_.links) {
      if (link.choice == sampling::no_choice) continue;
      if (role[link.choice] == Role::forced) {
        posed_.forced_links.emplace_back(&link - problem_.links.data(),
                                         std::exchange(link.chance, link.raised));
      }
      link.choice = choice_of_[link.choice];
      if (link.choice == sampling::no_choice) link.raised = link.chance;
    }
  }

  [[nodiscard]] sampling::Plan choices_of(const Items& chosen) const {
    sampling::Plan plan;
    for (const std::uint32_t item : chosen) {
      if (choice_of_[item] != sampling::no_choice) plan.push_back(choice_of_[item]);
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
  sampling::Problem& problem_;
  const network::Column* weight_column_ = nullptr;
  std::vector<std::uint32_t> choice_of_;  // By item.
};

}  // namespace

Posed pose(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
           const Limits& limits) {
  return Poser(task, problem, graph, limits).pose();
}

}  // namespace oddsmith
