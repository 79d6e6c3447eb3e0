#include "read/network/formats/lookalikes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "read/network/columns/words.hpp"
#include "read/table/reader.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

using SampledRows = std::span<const Header>;

constexpr std::string_view adjacency_list =
    "this looks like an adjacency list, with a node and all its neighbours in a row, which is not "
    "read; save it with one edge a row, or pass " FLAG(
        "--from 1 --to 2") " if the further cells are attributes";

/// Whether the cells after the first `labels` of each row are the numbers of a matrix.
bool holds_matrix(SampledRows rows, std::size_t labels, bool is_whole) {
  if (rows.size() < 3 || rows[0].size() < labels + 3) return false;
  const std::size_t width = rows[0].size() - labels;
  bool binary = true;
  bool chances = true;
  bool hollow = true;
  bool symmetric = true;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].size() != labels + width) return false;
    for (std::size_t j = 0; j < std::min(width, rows.size() + 3); ++j) {
      const std::optional<double> value = table::any_number(rows[i][labels + j]);
      if (!value) return false;
      binary &= *value == 0 || *value == 1;
      chances &= *value >= 0 && *value <= 1;
      hollow &= i != j || *value == 0;
      if (j < i && i < width) symmetric &= rows[i][labels + j] == rows[j][labels + i];
    }
  }
  const bool square = is_whole ? width == rows.size() : width >= rows.size();
  return binary || (square && (chances || hollow || symmetric));
}

std::set<std::string_view> values_in(SampledRows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const Header& row : rows) {
    if (column < row.size()) values.insert(row[column]);
  }
  return values;
}

/// The second column has a few words that start no edge, and the third has what look like nodes.
bool has_relations(SampledRows rows) {
  if (std::ranges::count(rows, 2U, &Header::size) > 0) return false;
  const auto firsts = values_in(rows, 0);
  const auto seconds = values_in(rows, 1);
  const auto thirds = values_in(rows, 2);
  const auto starts_edge = [&](std::string_view cell) { return firsts.contains(cell); };
  const auto usual = [](std::string_view cell) {
    return cell == "pp" || cell == "pd" || cell.starts_with("interacts");
  };
  if (thirds.empty() || std::ranges::any_of(seconds, table::is_number) ||
      std::ranges::any_of(seconds, starts_edge))
    return false;
  if (std::ranges::all_of(seconds, usual)) return true;
  if (std::ranges::any_of(thirds, starts_edge)) return seconds.size() <= thirds.size();
  return seconds.size() < thirds.size() && std::ranges::none_of(thirds, table::is_number);
}

/// Rows differ in length, and what follows their first two cells could be more nodes.
bool lists_neighbours(SampledRows rows) {
  if (std::ranges::all_of(rows, [](const Header& row) { return row[0].ends_with(':'); }))
    return true;
  const auto [shortest, longest] = std::ranges::minmax_element(rows, {}, &Header::size);
  if (shortest->size() == longest->size() || longest->size() < 3) return false;
  const auto firsts = values_in(rows, 0);
  const auto seconds = values_in(rows, 1);
  bool names_node = false;
  for (const Header& row : rows) {
    for (std::size_t i = 2; i < row.size(); ++i) {
      const std::string& cell = row[i];
      const bool fraction = table::any_number(cell) && !whole_number(cell);
      if (fraction || cell.empty() || cell.starts_with('#')) return false;
      names_node |= firsts.contains(cell) || seconds.contains(cell);
    }
  }
  return names_node || firsts.size() == rows.size();
}

/// In LGL, a line `# a` is followed by the neighbours of a, one a line and perhaps with a weight.
bool is_lgl(const Source& source) {
  constexpr int last_line = 1000;
  bool telling = table::unpacked_ending(source.name) == "lgl";
  bool headed = false;
  std::size_t width = 0;
  for (table::Splitter lines(source.text, ','); !lines.at_end() && lines.line() <= last_line;
       lines.skip_line()) {
    table::Splitter words(lines.peek(), table::blanks);
    words.split();
    const auto cells = words.cells();
    if (cells.empty()) continue;
    if (cells.size() == 2 && cells[0] == "#") {
      telling |= width > 0;
      headed = true;
      continue;
    }
    const std::optional<double> weight = table::parse_number(cells.back(), table::Decimal::point);
    if (!headed || cells.size() > 2 || (cells.size() == 2 && !weight)) return false;
    if (cells.size() == 1 && cells[0].find_first_of(",;|") != std::string_view::npos) return false;
    if (width > 0 && cells.size() != width) return false;
    width = cells.size();
    telling |= width == 2 && weight && *weight != std::trunc(*weight);
  }
  return telling && width > 0;
}

}  // namespace

std::optional<std::string> matrix_lookalike(std::span<const Header> rows, bool is_whole) {
  const Header& top = rows[0];
  bool counts_columns = true;
  for (std::size_t i = 0; i < top.size(); ++i) counts_columns &= whole_number(top[i]) == i;
  const bool worded = !table::any_number(top[0]);
  const bool headed = worded || (counts_columns && top.size() > 3);
  const SampledRows below = rows.subspan(1);
  if (holds_matrix(rows, 0, is_whole) || (worded && holds_matrix(rows, 1, is_whole)) ||
      (headed && (holds_matrix(below, 0, is_whole) || holds_matrix(below, 1, is_whole)))) {
    return "this looks like an adjacency matrix; pass " FLAG(
        "--format matrix") " if it is one, or " FLAG("--from 1 --to 2") " if the rows are edges";
  }
  return std::nullopt;
}

std::optional<std::string> list_lookalike(std::span<const Header> rows) {
  if (rows.empty()) return std::nullopt;
  const auto holds_arrow = [](const Header& row) {
    return row[0].find("->") != std::string::npos || row[0].find("--") != std::string::npos;
  };
  if (std::ranges::all_of(rows, holds_arrow)) {
    return "the first cell of each row holds an arrow; write one edge a line with blanks alone "
           "between its parts, as a -> b, or pass " FLAG(
               "--from 1 --to 2") " if the arrows are part of names";
  }
  if (has_relations(rows)) {
    return "the second column looks like a relation between the first and the third, as in Cytoscape's SIF; pass " FLAG("--from 1 --to 3") " if it is and each row holds one edge, or " FLAG("--from 1 --to 2") " if it holds nodes";
  }
  const auto opens_tuple = [](const Header& row) {
    return row[0].starts_with('(') && row[0].find(')') == std::string::npos;
  };
  if (std::ranges::all_of(rows, opens_tuple)) {
    return "each row starts with a tuple, which its comma cuts apart; write two names a line with "
           "a tab between them, or pass " FLAG(
               "--from 1 --to 2") " if the brackets are part of names";
  }
  if (lists_neighbours(rows)) return std::string(adjacency_list);
  return std::nullopt;
}

std::optional<std::string> names_with_blanks(std::span<const Header> rows) {
  const auto firsts = values_in(rows, 0);
  const auto seconds = values_in(rows, 1);
  const auto is_word = [](std::string_view cell) {
    const auto first = static_cast<unsigned char>(cell.empty() ? ' ' : cell[0]);
    return (first >= 0x80 || std::isalpha(first) != 0) && !table::marks_missing_value(cell) &&
           (cell.size() == 1 || !yes_or_no(cell));
  };
  const auto is_proper = [](std::string_view cell) { return cell[0] < 'a' || cell[0] > 'z'; };
  std::size_t worded_rows = 0;
  bool names_node = false;
  for (const Header& row : rows) {
    if (row.size() < 3 || row[0].empty() || !is_word(row[2])) continue;
    ++worded_rows;
    names_node |= firsts.contains(row[2]) || seconds.contains(row[2]) ||
                  (is_word(row[0]) && is_proper(row[0]) && is_proper(row[2]));
  }
  // Words that stand for kinds of edges are in every row, and follow ends that link up.
  const bool links_up =
      std::ranges::any_of(seconds, [&](std::string_view cell) { return firsts.contains(cell); }) ||
      std::ranges::all_of(firsts, table::is_number) || (firsts.size() == 1 && seconds.size() > 1);
  if (worded_rows == 0 || (worded_rows == rows.size() && links_up && !names_node))
    return std::nullopt;
  return "words follow the first two of a row, so names may hold blanks, or this is an adjacency "
         "list; put such names in quotes or a tab between the ends, or pass " FLAG(
             "--from 1 --to 2") " if the further words are attributes";
}

void doubt_numbered_header(const Graph& graph, char separator) {
  if (graph.edges.size() < 2) return;
  const Edge& first = graph.edges[0];
  const auto others = std::span(graph.edges).subspan(1);
  bool touches = false;
  bool repeats = false;
  for (const Edge& edge : others) {
    touches |=
        std::min(edge.from, edge.to) <= std::max(first.from, first.to);  // The first two nodes.
    repeats |= edge.from == first.from && edge.to == first.to;
  }
  const auto stands_out = [&](const Column& column) {
    return std::ranges::all_of(others, [&](const Edge& edge) {
      const std::optional<double> value = table::any_number(column.cells[edge.row]);
      return !value || *value <= 1;
    });
  };
  // A plain list with blanks is hardly ever written with a header.
  if (separator != table::blanks &&
      (!touches || repeats || std::ranges::any_of(graph.edge_columns.all, stands_out)))
    throw graph.error(first.line, std::string(numbered_header));
}

std::optional<std::string> commented_lookalike(const Source& source) {
  // The first line holds the command that wrote the file, and may pass for a row.
  const std::string_view text = source.text;
  if (text.starts_with('#') && text.substr(text.find('\n') + 1).starts_with("# GMT ")) {
    return "this looks like one of NetworkX's adjacency lists, which are not read; save it with "
           "write_edgelist, or pass " FLAG("--from 1 --to 2") " if the rows are edges";
  }
  if (is_lgl(source)) {
    return "this looks like LGL, with the neighbours of a node under a line '# NODE', which is not "
           "read; save it as NCOL or GraphML, or pass " FLAG(
               "--from 1 --to 2") " if the rows are edges";
  }
  return std::nullopt;
}

void doubt_adjacency_list(Graph& graph, const Limits& limits) {
  if (graph.edges.size() < 2 || graph.edge_columns.all.empty()) return;
  std::vector<bool> starts_row(graph.size());
  for (const Edge& edge : graph.edges) {
    if (starts_row[edge.from]) return;
    starts_row[edge.from] = true;
  }
  bool closed = true;  // Whether all of them are nodes with a row of their own.
  bool names_node = false;
  bool names_by_word = false;
  Ticker ticker(limits);
  for (const Edge& edge : graph.edges) {
    std::set<std::string_view> row{graph.name(edge.from), graph.name(edge.to)};
    for (const Column& column : graph.edge_columns.all) {
      ticker.tick();
      const std::string_view cell = column.cells[edge.row];
      const bool numeric = table::is_number(cell);
      if (cell.empty() || (numeric && !whole_number(cell)) || !row.insert(cell).second) return;
      const std::optional<Node> node = graph.find(cell);
      closed &= node && starts_row[*node] && starts_row[edge.to];
      names_node |= node.has_value();
      names_by_word |= node && !numeric;
    }
  }
  if (closed || names_by_word) throw graph.error(graph.edges[0].line, std::string(adjacency_list));
  if (!names_node) return;
  graph.notes.emplace_back(
      "the cells after the second are read as attributes, though they could be more "
      "neighbours; " FLAG("--from 1 --to 2") " confirms it");
}

void require_distinct_sides(const Graph& graph, std::span<const std::string_view> preamble) {
  if (preamble.empty() || !preamble[0].starts_with("% bip ")) return;
  std::vector<bool> on_left(graph.size());
  for (const Edge& edge : graph.edges) on_left[edge.from] = true;
  for (const Edge& edge : graph.edges) {
    if (!on_left[edge.to]) continue;
    throw graph.error(
        edge.line,
        fmt::format(
            "'% bip' says that the two columns number two kinds of nodes, and both have a {}; "
            "give one kind other ids, or remove that comment if they are one kind",
            graph.phrase(edge.to)));
  }
}

}  // namespace oddsmith::network
