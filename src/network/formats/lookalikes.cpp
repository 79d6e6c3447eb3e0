#include "network/formats/lookalikes.hpp"

#include <algorithm>
#include <set>

#include "table/number.hpp"

namespace oddsmith::network {
namespace {

using SampledRows = std::span<const Header>;

std::optional<double> cell_number(std::string_view cell) {
  const std::optional<double> value = table::parse_number(cell, table::Decimal::point);
  return value ? value : table::parse_number(cell, table::Decimal::comma);
}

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
      const std::optional<double> value = cell_number(rows[i][labels + j]);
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
  const auto numeric = [](std::string_view cell) { return cell_number(cell).has_value(); };
  const auto usual = [](std::string_view cell) {
    return cell == "pp" || cell == "pd" || cell.starts_with("interacts");
  };
  if (thirds.empty() || std::ranges::any_of(seconds, numeric) ||
      std::ranges::any_of(seconds, starts_edge))
    return false;
  if (std::ranges::all_of(seconds, usual)) return true;
  if (std::ranges::any_of(thirds, starts_edge)) return seconds.size() <= thirds.size();
  return seconds.size() < thirds.size() && std::ranges::none_of(thirds, numeric);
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
      const bool fraction = cell_number(cell) && !whole_number(cell);
      if (fraction || cell.empty() || cell.starts_with('#')) return false;
      names_node |= firsts.contains(cell) || seconds.contains(cell);
    }
  }
  return names_node || firsts.size() == rows.size();
}

}  // namespace

std::optional<std::string> matrix_lookalike(std::span<const Header> rows, bool is_whole) {
  const Header& top = rows[0];
  bool counts_columns = true;
  for (std::size_t i = 0; i < top.size(); ++i) counts_columns &= whole_number(top[i]) == i;
  const bool worded = !cell_number(top[0]);
  const bool headed = worded || (counts_columns && top.size() > 3);
  const SampledRows below = rows.subspan(1);
  if (holds_matrix(rows, 0, is_whole) || (worded && holds_matrix(rows, 1, is_whole)) ||
      (headed && (holds_matrix(below, 0, is_whole) || holds_matrix(below, 1, is_whole)))) {
    return "this looks like an adjacency matrix, which is not read; save it with one edge a row "
           "or as Matrix Market, or pass --from 1 --to 2 if the rows are edges";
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
           "between its parts, as a -> b, or pass --from 1 --to 2 if the arrows are part of names";
  }
  if (has_relations(rows)) {
    return "the second column looks like a relation between the first and the third, as in "
           "Cytoscape's SIF; pass --from 1 --to 3 if it is and each row holds one edge, or "
           "--from 1 --to 2 if it holds nodes";
  }
  if (lists_neighbours(rows)) {
    return "this looks like an adjacency list, with a node and all its neighbours in a row, which "
           "is not read; save it with one edge a row, or pass --from 1 --to 2 if the further "
           "cells are attributes";
  }
  return std::nullopt;
}

}  // namespace oddsmith::network
