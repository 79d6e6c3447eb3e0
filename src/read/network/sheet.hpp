#pragma once

#include <string>
#include <vector>

#include "read/network/graph.hpp"

namespace oddsmith::network {

/// A graph's nodes or its edges, as the rows of their attributes. The rows of a plan, of a list and
/// of a table of pairs are held as edges too.
class Sheet {
 public:
  [[nodiscard]] static Sheet of_nodes(const Graph& graph) { return {graph, true}; }
  [[nodiscard]] static Sheet of_edges(const Graph& graph) { return {graph, false}; }

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] bool holds_nodes() const { return nodes_; }
  [[nodiscard]] const char* owner() const { return nodes_ ? "nodes" : "edges"; }
  [[nodiscard]] const Columns& columns() const {
    return nodes_ ? graph_.node_columns : graph_.edge_columns;
  }
  [[nodiscard]] std::size_t size() const { return nodes_ ? graph_.size() : graph_.edges.size(); }
  /// Where a row's cells are in the columns, which also have those of edges that were left out.
  [[nodiscard]] std::size_t index(std::size_t row) const {
    return nodes_ ? row : graph_.edges[row].row;
  }
  [[nodiscard]] std::string_view cell(const Column& column, std::size_t row) const {
    return column.cells[index(row)];
  }

  /// Counts the column as used. Throws: Error if it is in doubt.
  void use(const Column& column) const { columns().use(column, graph_.file); }

  /// The column's name for --ignore and --without: `nodes:NAME` where the edges have one too.
  [[nodiscard]] std::string flag_name(const Column& column) const;
  /// "The column NAME has CELL in this row, " and `rest`.
  [[nodiscard]] Error question(const Column& column, std::size_t row, std::string_view rest) const;

 private:
  Sheet(const Graph& graph, bool nodes) : graph_(graph), nodes_(nodes) {}

  const Graph& graph_;
  bool nodes_;
};

}  // namespace oddsmith::network
