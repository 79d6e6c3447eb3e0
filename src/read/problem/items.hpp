#pragma once

#include <span>
#include <string>
#include <vector>

#include "oddsmith/network.hpp"
#include "read/network/lists.hpp"
#include "read/network/numbers.hpp"

namespace oddsmith {

/// One way to strengthen an edge, or to build it.
struct Upgrade {
  std::uint32_t edge = 0;
  std::string name;
  double cost = 0;
  std::vector<double> chances;  ///< By scenario.
};

/// All that a plan may hold, numbered: the edges or their upgrades, and then the nodes. An edge is
/// a position among those of the graph, and past them among the new ones.
struct Items {
  using Numbers = std::vector<std::uint32_t>;

  std::uint32_t edges = 0;
  std::vector<Upgrade> upgrades;  ///< By edge, and for each the weakest first.
  std::uint32_t nodes = 0;
  std::vector<network::Edge> new_edges;

  [[nodiscard]] std::uint32_t first_node() const {
    return edges + static_cast<std::uint32_t>(upgrades.size());
  }
  [[nodiscard]] std::uint32_t size() const { return first_node() + nodes; }
  [[nodiscard]] bool is_node(std::uint32_t item) const { return item >= first_node(); }
  [[nodiscard]] network::Node node(std::uint32_t item) const { return item - first_node(); }
  /// Requires: it is no node.
  [[nodiscard]] std::uint32_t edge(std::uint32_t item) const {
    return upgrades.empty() ? item : upgrades[item].edge;
  }
  [[nodiscard]] const network::Edge& edge_at(std::uint32_t edge,
                                             const network::Graph& graph) const {
    return edge < graph.edges.size() ? graph.edges[edge] : new_edges[edge - graph.edges.size()];
  }
  /// The first item of an edge, and the one after its last.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> of_edge(std::uint32_t edge) const;
  /// For messages.
  [[nodiscard]] std::string phrase(std::uint32_t item, const network::Graph& graph) const;
};

/// Finds the items that a user names. Each list comes sorted, and with each item once. All
/// functions throw Error for a name that they cannot find.
class ItemReader {
 public:
  ItemReader(const Items& items, bool has_ends, network::ListReader& lists)
      : items_(items), has_ends_(has_ends), lists_(lists), graph_(lists.finder().graph()) {}

  /// With `all`, an edge stands for all that are parallel to it, and for all their upgrades.
  [[nodiscard]] Items::Numbers list(const Names& names, std::string_view flag, bool all);
  /// The JSON or CSV that a network command writes, or one pick a line.
  [[nodiscard]] Items::Numbers plan(const Source& file);

 private:
  void add_file(const Source& file, bool all, Items::Numbers& found);
  void add_text(const std::string& text, std::string_view flag, bool all, Items::Numbers& found);
  void add_json(const Source& file, Items::Numbers& found);
  void add_nodes(const std::vector<network::Node>& nodes, const Location& where,
                 Items::Numbers& found) const;
  /// One whose ends are the same is a node.
  void add_names(const std::vector<network::EdgeName>& names, bool all, Items::Numbers& found);
  void add_upgrades(const network::EdgeName& name, bool all, Items::Numbers& found);

  const Items& items_;
  bool has_ends_;
  network::ListReader& lists_;
  const network::Graph& graph_;
};

/// Where a row of names that was passed for a flag is said to be.
[[nodiscard]] Location row_place(std::string_view flag, std::size_t row);

/// The nodes of a list.
[[nodiscard]] std::vector<network::Node> nodes_of(const Names& names, std::string_view flag,
                                                  network::ListReader& lists);

/// Fills in the upgrades and the new edges from a table. Throws: Error.
void read_upgrades(const Names& given, std::span<const Scenario> scenarios, table::Decimal mark,
                   network::ListReader& lists, Items& items, const Limits& limits);

/// Weights and costs above this could overflow a sum.
inline constexpr double largest_amount = 1e100;

/// Throws: Error unless it is from 0 to that.
template <class Item>
[[nodiscard]] double cost_of(const network::Numbers& costs, const Item& item,
                             const std::string& remedy = FLAG("--forbid") " this choice") {
  const double cost = costs.of(item);
  if (cost >= 0 && cost <= largest_amount) return cost;
  throw costs.complaint(item, "but a cost must be from 0 to 1e100; correct it, or " + remedy);
}

}  // namespace oddsmith
