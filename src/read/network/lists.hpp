#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/network/columns/columns.hpp"
#include "read/network/finder.hpp"

namespace oddsmith::network {

/// An edge as a user names it.
struct EdgeName {
  std::string from;
  std::string to;
  std::optional<std::uint64_t> row;  ///< From 1, to tell parallel edges apart.
  Location where;
  std::string circuit = {};  ///< Does so too, where the network has such a column.
  std::string upgrade = {};
  bool is_saved = false;  ///< Whether it is from a plan that was written, and so goes by ids.
};

/// Cuts at the line ends that are outside quotes.
[[nodiscard]] std::vector<std::string> lists_in(std::string_view text);

struct NodePair {
  Node from;
  Node to;
  double weight;
};

/// Reads the lists that refer to a graph. Nodes and edges come sorted and once each, edges as
/// positions in `graph.edges`. Every function throws Error for a name that it cannot find.
class ListReader {
 public:
  ListReader(const Graph& graph, ColumnRules rules, const Limits& limits)
      : graph_(graph), finder_(graph), rules_(std::move(rules)), limits_(limits) {}

  /// `list` is @FILE, or names and selectors such as typ=plant with commas between them. Several
  /// lists, one a line, stand for their union.
  [[nodiscard]] std::vector<Node> nodes(const std::string& list, std::string_view flag);
  [[nodiscard]] std::vector<Node> nodes(const std::vector<std::string>& names,
                                        const Location& where);
  /// Names, one or several a line, or a table whose header has a column such as `node`.
  /// In a table, here and below, a column such as `chosen` says which rows count.
  [[nodiscard]] std::vector<Node> nodes(const Source& file, std::string_view flag = "");

  /// Likewise, with an edge written a-b or a:b. Where edges are parallel, a name stands for all of
  /// them if `all_parallel`, and else for the first that is not named yet.
  [[nodiscard]] std::vector<std::uint32_t> edges(const std::string& list, std::string_view flag,
                                                 bool all_parallel);
  [[nodiscard]] std::vector<std::uint32_t> edges(const std::vector<EdgeName>& names,
                                                 bool all_parallel);
  /// A table of ends, with perhaps a column `row`.
  [[nodiscard]] std::vector<std::uint32_t> edges(const Source& file, bool all_parallel);

  /// A table of ends, with perhaps a column of weights, by default one called `weight`.
  [[nodiscard]] std::vector<NodePair> pairs(const Source& file, const std::string& weight_name);
  /// One set of nodes a line.
  [[nodiscard]] std::vector<std::vector<Node>> transactions(const Source& file);

  /// The parts of those: a table with the ends of edges, the names in its rows, and an item a-b.
  [[nodiscard]] Graph table_of_ends(const Source& file);
  [[nodiscard]] std::vector<EdgeName> edge_names(const Source& file);
  /// Its columns count as read once this returns.
  [[nodiscard]] std::vector<EdgeName> names_in(const Graph& table);
  [[nodiscard]] std::optional<EdgeName> split_ends(std::string_view item);
  /// What @FILE stands for.
  [[nodiscard]] Source file_of(const std::string& item) const {
    return table::read_text(item.substr(1), limits_);
  }

  [[nodiscard]] Finder& finder() { return finder_; }
  /// Of the tables read so far.
  [[nodiscard]] const ColumnUse& columns() const { return columns_; }

 private:
  void add_nodes(const std::string& list, std::string_view flag, std::vector<Node>& found);
  /// Without the rows that --without selects.
  [[nodiscard]] Graph narrowed(Graph table) const;
  [[nodiscard]] std::vector<Node> nodes_in(Graph table, std::string_view flag);
  void add_named(std::string_view cell, const Location& where, std::vector<Node>& found);
  /// Which nodes or edges the item selects, or nothing if it is no selector.
  [[nodiscard]] std::optional<std::vector<bool>> select(std::string_view item,
                                                        std::string_view flag,
                                                        const Sheet& sheet) const;

  const Graph& graph_;
  Finder finder_;
  ColumnRules rules_;
  ColumnUse columns_;
  const Limits& limits_;
};

}  // namespace oddsmith::network
