#pragma once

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

/// Many short strings in one buffer. Past the last one, all are empty.
class Strings {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    if (index >= size()) return {};
    const std::uint32_t start = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + start, ends_[index] - start};
  }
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
};

class Columns {
 public:
  /// By its very name or else by one that differs in case or punctuation. Later ones come first.
  [[nodiscard]] const Column* find(std::string_view name) const;
  [[nodiscard]] const Column* find_any(std::initializer_list<std::string_view> names) const;
  /// Throws: Error, which lists the columns. `flag` is what asked for it, and `owner` has them.
  [[nodiscard]] const Column& require(std::string_view name, std::string_view flag,
                                      std::string_view owner, const std::string& file) const;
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
  std::vector<Edge> edges;
  std::vector<Edge> out_of_service;
  std::uint32_t rows = 0;  ///< Edges in the file, including any that were left out.
  Columns node_columns;
  Columns edge_columns;
  /// What the file says of direction. Either way, each edge has its own `two_way`.
  enum class Says : std::uint8_t { nothing, directed, undirected, both } says = Says::nothing;
  std::string direction_note;      ///< Joins the notes, unless a flag sets the direction.
  bool may_list_twice = true;      ///< False where repeated edges are known to be parallel.
  std::vector<std::string> notes;  ///< What the user should know of how it was read.

  [[nodiscard]] Node size() const { return static_cast<Node>(names_.size()); }
  [[nodiscard]] std::string_view name(Node node) const { return names_[node]; }
  [[nodiscard]] std::optional<Node> find(std::string_view name) const;
  /// The node of this name, which is added if it is new.
  Node node(std::string_view name, int line);
  /// Throws: Error if the name is taken.
  Node new_node(std::string_view name, int line);
  /// Adds the nodes "1" up to `count`. Throws: Error if they are too many.
  void add_numbered_nodes(std::uint64_t count, int line, const Limits& limits);
  void add_edge(Node from, Node to, int line, bool two_way) {
    edges.push_back({from, to, rows++, line, two_way});
  }

  [[nodiscard]] bool is_directed() const;
  [[nodiscard]] Location place(Node node) const { return {file, node_lines_[node], 1}; }
  [[nodiscard]] Location place(const Edge& edge) const { return {file, edge.line, 1}; }
  /// For messages: "node 'a'", and "the edge from 'a' to 'b'".
  [[nodiscard]] std::string phrase(Node node) const;
  [[nodiscard]] std::string phrase(const Edge& edge) const;
  [[nodiscard]] Error error(int line, std::string message) const {
    return input_error("NetworkError", std::move(message), {file, line, 1});
  }

 private:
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

}  // namespace oddsmith::network
