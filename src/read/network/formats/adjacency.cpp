// A square table with an entry for each edge, from its row to its column.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "read/network/columns/words.hpp"
#include "read/network/formats/formats.hpp"
#include "read/network/formats/table_head.hpp"
#include "read/network/ids.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// Where a matrix has its names.
struct MatrixFrame {
  Header top;             // Without any corner; empty if the first row holds entries.
  bool has_side = false;  // Whether each row starts with its name.
  std::size_t size = 0;
  bool is_evident = false;  // Whether the same names on both sides rule out an edge list.
};

Header plain_ids(std::span<const std::string> cells) {
  Header ids;
  std::string room;
  for (const std::string& cell : cells) ids.emplace_back(plain_id(cell, room));
  return ids;
}

/// Such a matrix is read, so that the error names the row or column that is amiss.
bool share_most_names(const Header& top, const Header& side) {
  std::set<std::string> names;
  for (const std::string& name : side) names.insert(table::lower_case(name));
  const std::size_t shared = std::ranges::count_if(
      top, [&](const std::string& name) { return names.contains(table::lower_case(name)); });
  return top.size() > 2 && 2 * shared > top.size();
}

/// Unless it `is_declared` a matrix, gives up once the table is longer than it is wide.
std::optional<MatrixFrame> find_frame(const Source& source, const TableLayout& layout,
                                      bool is_declared, const Limits& limits) {
  table::Reader rows(source, limits, true);
  if (!rows.next()) return std::nullopt;
  const Header first(rows.cells().begin(), rows.cells().end());
  Header side;
  std::size_t width = 0;
  while (rows.next()) {
    if (!is_declared && side.size() >= first.size()) return std::nullopt;
    side.emplace_back(rows[0]);
    width = std::max(width, rows.cells().size());
  }
  const auto is_word = [](std::string_view cell) {
    return !cell.empty() && !table::is_number(cell);
  };
  const Header below_corner = plain_ids(std::span(first).subspan(1));
  const auto has_side_of = [&](Header names) {
    Header own = plain_ids(side);
    std::ranges::sort(own);
    std::ranges::sort(names);
    return own == names;
  };
  const std::size_t size = side.size();
  const bool has_words = std::ranges::any_of(side, is_word);
  if (layout.header != false) {
    if ((!table::is_number(first[0]) || layout.header) && has_side_of(below_corner))
      return MatrixFrame{below_corner, true, size,
                         first[0].empty() ? size > 1 : has_words && size > 2};
    if (width > first.size() && has_side_of(plain_ids(first)))
      return MatrixFrame{plain_ids(first), true, size, size > 2};
    if (first.size() == size && width <= size && !has_words)
      return MatrixFrame{plain_ids(first), false, size};
    if (first[0].empty() || std::ranges::any_of(below_corner, is_word) || layout.header) {
      const bool has_corner = first[0].empty() || (has_words && width <= first.size());
      const Header top = has_corner ? below_corner : plain_ids(first);
      if (!first[0].empty() || has_words || std::ranges::any_of(top, is_word) || layout.header)
        return MatrixFrame{top, has_corner || has_words, top.size(),
                           first[0].empty() && has_words && share_most_names(top, side)};
    }
  }
  return MatrixFrame{{}, has_words || is_word(first[0]) || first.size() == size + 2, size + 1};
}

class MatrixReader {
 public:
  MatrixReader(const Source& source, MatrixFrame frame, const Limits& limits)
      : frame_(std::move(frame)), rows_(source, limits, true), limits_(limits), ticker_(limits) {
    graph_.file = source.name;
  }

  void read_entries() {
    if (!frame_.top.empty()) rows_.next();
    for (const std::string& name : frame_.top) graph_.new_node(name, rows_.line());
    std::vector<bool> seen(frame_.size);
    std::size_t count = 0;
    std::size_t width = 0;
    for (; rows_.next(); ++count) {
      const auto cells = rows_.cells().subspan(frame_.has_side ? 1 : 0);
      if (count >= frame_.size || cells.size() > frame_.size) throw not_square();
      const Node from = node_of_row(count);
      if (seen[from])
        throw graph_.error(rows_.line(), graph_.phrase(from) + " has a second row; keep one");
      seen[from] = true;
      width = std::max(width, cells.size());
      is_full_ &= cells.size() == frame_.size;
      for (Node to = 0; to < cells.size(); ++to) add_entry(from, to, cells[to]);
    }
    if (count < frame_.size || (frame_.top.empty() && width < frame_.size)) throw not_square();
  }

  /// Whether as a list of edges it would be absurd.
  [[nodiscard]] bool is_evident() const {
    return frame_.is_evident ||
           (frame_.size > 3 && is_full_ && is_hollow_ && (holds_chances_ || is_symmetric()));
  }

  Graph graph(const TableLayout& layout) && {
    const Node last = graph_.size() - 1;
    if (!layout.ids_are_exact &&
        is_among(table::folded(graph_.name(last)), "total totals grandtotal sum all")) {
      throw graph_.error(
          rows_.line(),
          fmt::format("the row and the column {} seem to hold totals; remove them, or pass " FLAG(
                          "--names id") " if that is a node",
                      table::shown(graph_.name(last))));
    }
    const bool symmetric = is_symmetric();
    graph_.says = symmetric ? Graph::Says::undirected : Graph::Says::directed;
    if (!symmetric && has_above_ != has_below_) {
      graph_.says = Graph::Says::unclear;
      graph_.direction_note =
          "only one half of this matrix is filled in; pass " FLAG(
              "--undirected") " if that stands for both, or " FLAG(
              "--directed") " if edges lead from row to column";
    }
    graph_.edge_columns.all.push_back({"weight", {}, {}, {}, rows_.dialect().separator});
    for (const auto& [ends, entry] : entries_) {
      ticker_.tick();
      if (symmetric && !layout.is_directed && ends.first > ends.second) continue;
      graph_.edge_columns.all[0].cells.set(graph_.rows, texts_[entry.text]);
      graph_.add_edge(ends.first, ends.second, entry.line, graph_.says != Graph::Says::directed);
    }
    return std::move(graph_);
  }

 private:
  struct Entry {
    double value;
    std::uint32_t text;
    int line;
  };

  [[nodiscard]] Error not_square() const {
    return graph_.error(rows_.line(),
                        "this adjacency matrix is not square; give each node one row and one "
                        "column, and remove any totals");
  }

  Node node_of_row(std::size_t row) {
    std::string room;
    const std::string_view name = plain_id(rows_[0], room);
    if (frame_.top.empty())
      return graph_.new_node(frame_.has_side ? name : std::to_string(row + 1), rows_.line());
    if (!frame_.has_side) return static_cast<Node>(row);
    if (const std::optional<Node> node = graph_.find(name)) return *node;
    throw graph_.error(rows_.line(),
                       fmt::format("no column is called {}, as this row is; give the rows and the "
                                   "columns of an adjacency matrix the same names",
                                   table::shown(name)));
  }

  void add_entry(Node from, Node to, std::string_view cell) {
    ticker_.tick();
    if (cell.empty() || cell == "0" || (from == to && table::marks_missing_value(cell))) return;
    const std::optional<double> value = table::any_number(cell);
    if (!value) {
      throw graph_.error(rows_.line(),
                         fmt::format("entry {} of this row is {}; write a number, or 0 or nothing "
                                     "for no edge",
                                     to + 1, table::shown(cell)));
    }
    if (*value == 0) return;
    is_hollow_ &= from != to;
    has_above_ |= from < to;
    has_below_ |= from > to;
    holds_chances_ &= *value > 0 && *value <= 1;
    const auto text = static_cast<std::uint32_t>(texts_.size());
    texts_.set(text, cell);
    entries_.emplace(std::pair(from, to), Entry{*value, text, rows_.line()});
  }

  [[nodiscard]] bool is_symmetric() const {
    Ticker ticker(limits_);
    return std::ranges::all_of(entries_, [&](const auto& entry) {
      ticker.tick();
      const auto mirror = entries_.find({entry.first.second, entry.first.first});
      return mirror != entries_.end() && mirror->second.value == entry.second.value;
    });
  }

  MatrixFrame frame_;
  table::Reader rows_;
  const Limits& limits_;
  Ticker ticker_;
  Graph graph_;
  std::map<std::pair<Node, Node>, Entry> entries_;
  Strings texts_;
  bool is_full_ = true;
  bool is_hollow_ = true;
  bool holds_chances_ = true;
  bool has_above_ = false;
  bool has_below_ = false;
};

}  // namespace

Graph read_adjacency_matrix(const Source& source, const TableLayout& layout, const Limits& limits) {
  MatrixReader reader(source, find_frame(source, layout, true, limits).value_or(MatrixFrame{}),
                      limits);
  reader.read_entries();
  return std::move(reader).graph(layout);
}

std::optional<Graph> read_evident_matrix(const Source& source, const TableLayout& layout,
                                         const Limits& limits) {
  const std::optional<MatrixFrame> frame = find_frame(source, layout, false, limits);
  if (!frame || usual_ends_in(frame->top)) return std::nullopt;
  MatrixReader reader(source, *frame, limits);
  try {
    reader.read_entries();
  } catch (const LimitReached&) {
    throw;
  } catch (const Error&) {
    if (frame->is_evident && frame->size > 2) throw;
    return std::nullopt;
  }
  if (!reader.is_evident()) return std::nullopt;
  return std::move(reader).graph(layout);
}

}  // namespace oddsmith::network
