#include "read/problem/targets.hpp"

#include <fmt/core.h>

#include <map>

#include "read/problem/items.hpp"
#include "read/problem/load.hpp"

namespace oddsmith {
namespace {

class TargetReader {
  using Node = network::Node;
  using Nodes = std::vector<Node>;

 public:
  TargetReader(NetworkTask task, const NetworkProblem& asked, network::ListReader& lists,
               const Limits& limits)
      : task_(task),
        asked_(asked),
        lists_(lists),
        graph_(lists.finder().graph()),
        limits_(limits) {}

  Targets read(bool two_way) && {
    if (task_ == NetworkTask::reliability) {
      add_terminals(two_way);
    } else if (is_set(asked_.pairs)) {
      group_pairs(two_way);
    } else {
      add_targets(chooses_seeds(task_) ? Nodes() : live_sources());
      for (const Requirement& each : asked_.requirements) add_requirement(each);
      found_.groups[0].end = static_cast<std::uint32_t>(found_.nodes.size());
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] double weight_of(Node node) const {
    if (!weights_) return 1;
    const bool empty = weight_column_->cells[node].empty();
    const double weight = empty ? -1 : weights_->of(node);
    if (weight > largest_amount)
      throw weights_->complaint(node, "which is too large; scale the weights");
    if (weight >= 0 || asked_.clamp_weights) return std::max(0.0, weight);
    if (node < weight_column_->lines.size() && weight_column_->lines[node] == 0) {
      throw weights_->complaint(
          node, "so check that both files spell its name alike, or add its row; " FLAG(
                    "--clamp-weights") " counts such weights as 0");
    }
    const char* remedy = FLAG("--clamp-weights") " to count such weights as 0";
    throw weights_->complaint(
        node,
        fmt::format(
            "but a weight must be a number of at least 0; pass {}, or leave the node out of {}",
            remedy, FLAG("--targets")));
  }

  [[nodiscard]] Nodes in_service() const {
    Nodes nodes;
    nodes.reserve(graph_.size());
    for (Node node = 0; node < graph_.size(); ++node) {
      if (!graph_.is_idle(node)) nodes.push_back(node);
    }
    return nodes;
  }

  Nodes live_sources() {
    Nodes sources = nodes_of(asked_.sources, FLAG("--sources"), lists_);
    if (sources.empty()) throw usage_error(FLAG("--sources") " names no node");
    std::erase_if(sources, [&](Node node) { return graph_.is_idle(node); });
    if (sources.empty())
      throw usage_error("all of " FLAG("--sources") " are out of service; name another");
    return sources;
  }

  void add_targets(Nodes sources) {
    if (!asked_.weight.empty()) {
      weight_column_ =
          &graph_.node_columns.require(asked_.weight, FLAG("--weight"), "nodes", graph_.file);
      weights_.emplace(graph_, *weight_column_, decimal_mark(asked_.input));
    }
    Nodes& targets = found_.nodes =
        is_set(asked_.targets) ? nodes_of(asked_.targets, FLAG("--targets"), lists_) : in_service();
    if (!is_set(asked_.targets) && task_ == NetworkTask::reinforce) {
      std::erase_if(targets, [&](Node node) { return std::ranges::binary_search(sources, node); });
      double left_out = 0;
      for (const Node source : sources)
        left_out += weights_ ? std::max(0.0, weights_->at(source).value_or(0)) : 1;
      found_.weight_at_sources = left_out;
    }
    if (targets.empty())
      throw usage_error("there are no targets; name some with " FLAG("--targets"));
    found_.weights.reserve(targets.size());
    for (const Node target : targets) found_.weights.push_back(weight_of(target));
    found_.groups.push_back({std::move(sources), 0});
  }

  std::uint32_t target_of(Node node) {
    const auto listed = found_.nodes.begin() + std::ssize(found_.weights);
    auto place = std::lower_bound(found_.nodes.begin(), listed, node);
    if (place == listed || *place != node) place = std::find(listed, found_.nodes.end(), node);
    if (place == found_.nodes.end()) place = found_.nodes.insert(place, node);
    return static_cast<std::uint32_t>(place - found_.nodes.begin());
  }

  void add_requirement(const Requirement& asked) {
    const char* flag = asked.is_share ? FLAG("--require-share") : FLAG("--require");
    const Nodes nodes = nodes_of(asked.nodes, flag, lists_);
    if (nodes.empty()) throw usage_error(fmt::format("{} names no node", flag));
    if (!asked.is_share) {
      for (const Node node : nodes)
        found_.required.push_back(
            {fmt::format("require {}", graph_.name(node)), {{target_of(node), 1}}, asked.level});
      return;
    }
    const auto* list = std::get_if<std::string>(&asked.nodes);
    const std::string called = list != nullptr ? *list
                                               : fmt::format("{}{}", graph_.name(nodes[0]),
                                                             nodes.size() > 1 ? ", ..." : "");
    Targets::Required share{"require-share " + called, {}, asked.level};
    double total = 0;
    for (const Node node : nodes) total += weight_of(node);
    if (total == 0)
      throw usage_error(FLAG("--require-share") " names only nodes that weigh nothing");
    for (const Node node : nodes)
      share.targets.push_back({target_of(node), weight_of(node) / total});
    found_.required.push_back(std::move(share));
  }

  /// The one with the most edges is the source, which leaves the narrowest network.
  void add_terminals(bool two_way) {
    if (!two_way) {
      throw usage_error("reliability needs edges that work both ways alike; pass " FLAG(
          "--undirected") " and no weighted-cascade, or score an empty plan with reinforce");
    }
    Nodes& terminals = found_.nodes = is_set(asked_.terminals)
                                          ? nodes_of(asked_.terminals, FLAG("--terminals"), lists_)
                                          : in_service();
    if (terminals.size() < (is_set(asked_.terminals) ? 2 : 1))
      throw usage_error("reliability needs two or more " FLAG("--terminals"));
    std::vector<std::uint32_t> degrees(graph_.size());
    for (const network::Edge& edge : graph_.edges) ++degrees[edge.from], ++degrees[edge.to];
    const Node source = std::ranges::max(terminals, {}, [&](Node node) { return degrees[node]; });
    if (terminals.size() > 1) std::erase(terminals, source);
    found_.groups.push_back({{source}, static_cast<std::uint32_t>(terminals.size())});
    found_.weights = {1};
    found_.are_joint = terminals.size() > 1;
  }

  std::vector<network::NodePair> read_pairs() {
    if (const auto* path = std::get_if<std::string>(&asked_.pairs))
      return lists_.pairs(table::read_text(*path, limits_), asked_.weight);
    std::vector<network::NodePair> pairs;
    for (const std::vector<std::string>& row : std::get<NameRows>(asked_.pairs)) {
      if (row.size() != 2) throw usage_error("each row of " FLAG("--pairs") " must have two names");
      const Location where = row_place(FLAG("--pairs"), pairs.size());
      pairs.push_back(
          {lists_.finder().node(row[0], where), lists_.finder().node(row[1], where), 1});
    }
    return pairs;
  }

  /// Each source costs a search of its own, so an undirected pair starts at its more common end.
  void group_pairs(bool may_turn) {
    const std::vector<network::NodePair> pairs = read_pairs();
    if (pairs.empty()) throw usage_error(FLAG("--pairs") " lists no pair");
    std::map<Node, int> uses;
    for (const auto& [from, to, weight] : pairs) ++uses[from], ++uses[to];
    std::map<Node, std::map<std::pair<Node, bool>, double>> by_source;
    for (const auto& [from, to, weight] : pairs) {
      const bool turned = may_turn && uses[to] > uses[from];
      by_source[turned ? to : from][{turned ? from : to, turned}] += weight;
    }
    for (const auto& [source, targets] : by_source) {
      for (const auto& [target, weight] : targets) {
        found_.nodes.push_back(target.first);
        found_.weights.push_back(weight);
        found_.turned.push_back(target.second);
      }
      found_.groups.push_back({{source}, static_cast<std::uint32_t>(found_.nodes.size())});
    }
  }

  NetworkTask task_;
  const NetworkProblem& asked_;
  network::ListReader& lists_;
  const network::Graph& graph_;
  const Limits& limits_;
  const network::Column* weight_column_ = nullptr;
  std::optional<network::Numbers> weights_;
  Targets found_;
};

}  // namespace

Targets read_targets(NetworkTask task, const NetworkProblem& problem, bool two_way,
                     network::ListReader& lists, const Limits& limits) {
  return TargetReader(task, problem, lists, limits).read(two_way);
}

}  // namespace oddsmith
