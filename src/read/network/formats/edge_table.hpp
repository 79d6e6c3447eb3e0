#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

struct TableLayout {
  /// The columns of the two ends, by name or by position from 1. Empty for the usual names.
  std::string from;
  std::string to;
  bool names_may_be_absent = false;  ///< Whether those may be meant for another table.
  std::optional<bool> header;        ///< Whether the first row is no edge.
  bool ids_are_exact = false;        ///< Whether no name is doubted, be it NA or 007 beside 7.
  bool is_directed = false;          ///< Whether --directed is given.
  std::vector<std::string> ignored;  ///< What --ignore names.
  /// Set for a table that refers to a network. A first row of two of its nodes is no header.
  std::function<bool(std::string_view)> is_node;
  std::string remedy = "pass " FLAG("--from COLUMN --to COLUMN") ", or " FLAG(
      "--header no") " if this row is an edge";
};

/// An edge list, or a CSV or TSV file with a row for each edge. Without a header, the third column
/// is called `weight`, and the later ones `column4` and so on.
/// Throws: Error, also where it would have to guess.
[[nodiscard]] Graph read_edge_table(const Source& source, const TableLayout& layout,
                                    const Limits& limits);

using Header = std::vector<std::string>;

/// Case and punctuation count only where two names differ in nothing else.
[[nodiscard]] std::optional<std::size_t> position_in(const Header& header, std::string_view given);
/// For a message.
[[nodiscard]] std::string listed(const std::vector<std::string>& names);

}  // namespace oddsmith::network
