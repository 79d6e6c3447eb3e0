#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "read/network/graph.hpp"

namespace oddsmith::network {

/// The column that holds the nodes' labels, if any.
[[nodiscard]] const Column* label_column(const Graph& graph);

/// Finds nodes and edges by the names that a user gives. It indexes the graph when first it must,
/// so the graph's edges and labels must not change after that.
class Finder {
 public:
  explicit Finder(const Graph& graph) : graph_(graph) {}

  [[nodiscard]] const Graph& graph() const { return graph_; }

  /// By id, else by label, else by either in another letter case, if only one node has it.
  [[nodiscard]] std::optional<Node> find(std::string_view name);
  /// Throws: Error at `where`, which starts with `context`; also if the name is the id of one node
  /// and the label of another, unless it is known to be an id.
  [[nodiscard]] Node node(std::string_view name, const Location& where,
                          std::string_view context = "");

  /// Says whether the names that follow are known to be ids, as those of a saved plan are.
  void expect_ids(bool known) { expects_ids_ = known; }

  /// The positions in `graph.edges`, in file order, of those that lead from one node to the other.
  [[nodiscard]] std::vector<std::uint32_t> edges_between(Node from, Node to);

 private:
  [[nodiscard]] std::optional<Node> by_id(std::string_view name) const;
  [[nodiscard]] std::vector<Node> candidates(std::string_view given);
  /// Another node whose label is the id of this one.
  [[nodiscard]] std::optional<Node> namesake(Node node);

  const Graph& graph_;
  bool expects_ids_ = false;
  std::optional<std::map<Node, Node>> namesakes_;
  std::optional<std::multimap<std::string, Node>> by_lower_case_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> by_ends_;
};

}  // namespace oddsmith::network
