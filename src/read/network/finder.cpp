#include "read/network/finder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/network/ids.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

std::uint64_t ends_key(Node a, Node b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

}  // namespace

const Column* label_column(const Graph& graph) {
  return graph.node_columns.find_any({"label", "name"});
}

std::optional<Node> Finder::by_id(std::string_view name) const {
  if (const std::optional<Node> node = graph_.find(name)) return node;
  std::string room;
  return graph_.find(plain_id(composed(name), room));
}

std::optional<Node> Finder::namesake(Node node) {
  const Column* labels = label_column(graph_);
  if (labels == nullptr || labels->cells[node] == graph_.name(node)) return std::nullopt;
  if (!namesakes_) {
    namesakes_.emplace();
    for (Node other = 0; other < labels->cells.size(); ++other) {
      if (const std::optional<Node> named = graph_.find(labels->cells[other]))
        namesakes_->emplace(*named, other);
    }
  }
  const auto found = namesakes_->find(node);
  return found == namesakes_->end() ? std::nullopt : std::optional(found->second);
}

std::vector<Node> Finder::candidates(std::string_view given) {
  if (const std::optional<Node> node = by_id(given)) return {*node};
  const std::string name = composed(given);
  const Column* labels = label_column(graph_);
  if (!by_lower_case_) {
    by_lower_case_.emplace();
    for (Node node = 0; node < graph_.size(); ++node) {
      const std::string id = table::lower_case(graph_.name(node));
      const std::string label = labels != nullptr ? table::lower_case(labels->cells[node]) : "";
      if (!whole_number(id)) by_lower_case_->emplace(id, node);
      if (!label.empty() && label != id) by_lower_case_->emplace(label, node);
    }
  }
  std::vector<Node> alike;
  std::vector<Node> same;
  for (auto [at, end] = by_lower_case_->equal_range(table::lower_case(name)); at != end; ++at) {
    alike.push_back(at->second);
    if (labels != nullptr && labels->cells[at->second] == name) same.push_back(at->second);
  }
  return same.empty() ? alike : same;
}

std::optional<Node> Finder::find(std::string_view name) {
  const std::vector<Node> found = candidates(name);
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

Node Finder::node(std::string_view name, const Location& where, std::string_view context) {
  if (const std::optional<Node> node = by_id(name)) {
    const auto other = expects_ids_ || graph_.goes_by_id ? std::nullopt : namesake(*node);
    if (!other) return *node;
    throw input_error(
        "UnknownNode",
        fmt::format(
            "{} is the id of one node and the label of another (whose id is {}); pass " FLAG(
                "--names id") " or " FLAG("--names label"),
            table::shown(name), table::shown(graph_.name(*other))),
        where);
  }
  const std::vector<Node> found = candidates(name);
  if (found.size() == 1) {
    const Column* labels = label_column(graph_);
    if (labels != nullptr && table::lower_case(graph_.name(found[0])) != table::lower_case(name))
      labels->used = true;
    return found[0];
  }
  std::string ids;
  for (std::size_t i = 0;
       i < std::min<std::size_t>(4, found.empty() ? graph_.size() : found.size()); ++i) {
    ids += (i > 0 ? ", " : "") + table::shown(graph_.name(found.empty() ? i : found[i]));
  }
  const std::string message =
      found.empty() ? fmt::format("{}{} has no node {}; its ids are such as {}", context,
                                  graph_.file, table::shown(name), ids)
                    : fmt::format("{}{} nodes are called {}; name one by its id, such as {}",
                                  context, found.size(), table::shown(name), ids);
  throw input_error("UnknownNode", message, where);
}

std::vector<std::uint32_t> Finder::edges_between(Node from, Node to) {
  if (by_ends_.empty()) {
    for (const Edge& edge : graph_.edges)
      by_ends_.emplace_back(ends_key(edge.from, edge.to), by_ends_.size());
    std::ranges::sort(by_ends_);
  }
  std::vector<std::uint32_t> found;
  const std::uint64_t key = ends_key(from, to);
  for (auto at = std::ranges::lower_bound(by_ends_, std::pair(key, 0U));
       at != by_ends_.end() && at->first == key; ++at) {
    const Edge& edge = graph_.edges[at->second];
    if (edge.two_way || edge.from == from) found.push_back(at->second);
  }
  return found;
}

}  // namespace oddsmith::network
