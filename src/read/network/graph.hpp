#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "support/hash_index.hpp"
#include "support/limits.hpp"

namespace oddsmith::network {

using Node = std::uint32_t;
using Point = std::array<double, 2>;  ///< East, then north.
using Shape = std::vector<Point>;

/// Many short strings in one buffer. Past the last one, all are empty.
class Strings {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    if (index >= size()) return {};
    const std::uint32_t start = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + start, ends_[index] - start};
  }
  [[nodiscard]] bool operator==(const Strings&) const = default;
  /// Does nothing if that string, or a later one, has been set.
  void set(std::size_t index, std::string_view text);

 private:
  std::string text_;
  std::vector<std::uint32_t> ends_;
};

/// An attribute of the nodes or of the edges, as text.
struct Column {
  std::string name;
  Strings cells = {};           ///< By node, or by the edge's row.
  std::string file = {};        ///< Empty unless it was joined on from another file.
  std::vector<int> lines = {};  ///< In that file; 0 where it has no row.
  char separator = 0;           ///< Of its table, which hints at the decimal mark.
  int clash = 0;                ///< A line of its file that gives an edge a second, other value.
  bool is_key = false;          ///< Whether it names the nodes of that file's rows.
  bool ignored = false;         ///< Whether --ignore names it, so that its name means nothing.
  mutable bool used = false;    ///< Whether the answer has drawn on it.
  /// By cell, those that conditions have selected, while it is used for nothing else and the cells
  /// that they leave still differ. What those mean is then as open as in an unused column.
  mutable std::vector<bool> selected = {};
};

/// Names of columns, once in each list.
struct ColumnUse {
  std::vector<std::string> used;
  std::vector<std::string> unused;

  void add(const std::string& name, bool is_used);
  void add(const ColumnUse& more);
};

class Columns {
 public:
  /// By its very name or else by one that differs in case or punctuation. A joined one comes
  /// first. NAME#2 is the second of its name.
  [[nodiscard]] const Column* find(std::string_view given) const;
  /// Passes over those that are ignored.
  [[nodiscard]] const Column* find_any(std::initializer_list<std::string_view> names) const;
  /// As `find` and `use`. Throws: Error, which lists the columns. `flag` is what asked for it, and
  /// `owner` has them.
  [[nodiscard]] const Column& require(std::string_view name, std::string_view flag,
                                      std::string_view owner, const std::string& file) const;
  /// Counts a column as used. `file` is the network's.
  /// Throws: Error if another of its table has the same name, or it has two values for an edge.
  void use(const Column& column, const std::string& file) const;
  /// Counts the column of this name as used, if there is one, and raises no doubts.
  void note_use(std::string_view name) const;
  /// Adds the column if there is none of this very name.
  void set(std::string_view name, std::size_t index, std::string_view text);

  std::vector<Column> all;

 private:
  HashIndex by_name_;  // Of those that `set` made.
};

struct Edge {
  Node from;
  Node to;
  std::uint32_t row;  ///< Its position among the file's edges, from 0.
  int line;
  bool two_way;
};

/// A network as a file holds it.
class Graph {
 public:
  std::string file;
  bool is_in_memory = false;  ///< Its lines are then positions among the nodes or the edges.
  std::vector<Edge> edges;
  std::vector<Edge> out_of_service;
  std::uint32_t rows = 0;  ///< Edges in the file, including any that were left out.
  Columns node_columns;
  Columns edge_columns;
  std::vector<Shape> shapes;     ///< By row, the course of each edge, where the file draws it.
  std::string crs;               ///< The system of its coordinates, if the file names one.
  std::string crs_of_points;     ///< Likewise, of a layer that was joined onto the nodes.
  std::vector<bool> idle_nodes;  ///< Those out of service; empty if there are none.
  std::vector<std::string> key_columns;  ///< The names of those that hold ids and ends.
  ColumnUse other_columns;               ///< Of the tables that refer to the graph.
  /// What the file says of direction. Either way, each edge has its own `two_way`.
  enum class Says : std::uint8_t { nothing, directed, undirected, unclear } says = Says::nothing;
  /// Unless a flag sets the direction, it joins the notes or, if that is unclear, is the error.
  std::string direction_note;
  int direction_line = 1;
  /// What the format tells of rows with the same ends.
  enum class Listing : std::uint8_t {
    rows,              ///< Nothing, as in a plain table.
    counted_rows,      ///< A count vouches for each, unless every edge is listed once each way.
    edges,             ///< Those that run the same way are parallel edges.
    edges_or_doubled,  ///< Likewise, unless every row is there twice, as in some Pajek files.
    distinct_edges,    ///< All are parallel edges.
  } listing = Listing::rows;
  bool goes_by_id = false;         ///< Whether a name is an id even if it is another node's label.
  std::vector<std::string> notes;  ///< What the user should know of how it was read.

  [[nodiscard]] Node size() const { return static_cast<Node>(names_.size()); }
  [[nodiscard]] std::string_view name(Node node) const { return names_[node]; }
  [[nodiscard]] std::optional<Node> find(std::string_view name) const;
  /// The node of this name, which is added if it is new.
  Node node(std::string_view name, int line);
  /// The name is composed first. Throws: Error if it is taken.
  Node new_node(std::string_view given, int line);
  /// Adds the nodes "1" up to `count`. Throws: Error if they are too many.
  void add_numbered_nodes(std::uint64_t count, int line, const Limits& limits);
  void add_edge(Node from, Node to, int line, bool two_way) {
    edges.push_back({from, to, rows++, line, two_way});
  }
  /// `gone` goes by position in `edges`.
  void drop_edges(const std::vector<bool>& gone);
  /// Gives the nodes, in order, other names. Throws: Error unless these differ.
  void rename(const Strings& names);

  [[nodiscard]] bool is_idle(Node node) const { return !idle_nodes.empty() && idle_nodes[node]; }
  [[nodiscard]] bool is_directed() const;
  [[nodiscard]] Location place(Node node) const { return {file, node_lines_[node], 1}; }
  [[nodiscard]] Location place(const Edge& edge) const { return {file, edge.line, 1, true}; }
  /// For messages: "line 3".
  [[nodiscard]] std::string line_of(const Edge& edge) const {
    return (is_in_memory ? "edge number " : "line ") + std::to_string(edge.line);
  }
  /// For messages: "node 'a'", and "the edge from 'a' to 'b'".
  [[nodiscard]] std::string phrase(Node node) const;
  [[nodiscard]] std::string phrase(const Edge& edge) const;
  [[nodiscard]] Error error(const Edge& edge, const std::string& message) const {
    return input_error("NetworkError", message, place(edge));
  }
  [[nodiscard]] Error error(int line, const std::string& message) const {
    return input_error("NetworkError", message, {file, line, 1});
  }

 private:
  [[nodiscard]] Node known(std::string_view name) const;

  Strings names_;
  std::vector<int> node_lines_;
  std::vector<Node> by_number_;  // Small whole numbers are the usual names, and need no hashing.
  HashIndex by_name_;
};

/// A number of at most 18 digits and nothing else.
[[nodiscard]] std::optional<std::uint64_t> whole_number(std::string_view text);

/// "12" for "12.0", which is how some programs save a whole number.
[[nodiscard]] std::string_view without_zero_decimals(std::string_view name);

/// "1 node", "2 nodes".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// Gives each edge its direction: by `directed` if that is set, else by a column that says it, else
/// by what the file declares. Throws: Error if it is in doubt.
void settle_direction(Graph& graph, std::optional<bool> directed, const Limits& limits);

}  // namespace oddsmith::network
