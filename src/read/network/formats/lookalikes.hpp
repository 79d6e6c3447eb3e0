#pragma once

#include <optional>
#include <span>
#include <string>

#include "read/network/formats/edge_table.hpp"

/// Layouts that would pass for an edge list. `rows` are the first of a table without a known
/// header.
namespace oddsmith::network {

/// The cause and the remedy, if the rows look like an adjacency matrix, with or without labels.
/// `is_whole` says that the table has no more rows.
[[nodiscard]] std::optional<std::string> matrix_lookalike(std::span<const Header> rows,
                                                          bool is_whole);

/// Likewise for an adjacency list, Cytoscape's SIF, tuples, and arrows without blanks around them.
[[nodiscard]] std::optional<std::string> list_lookalike(std::span<const Header> rows);

/// Likewise, in rows that blanks cut apart, for names that hold blanks themselves.
[[nodiscard]] std::optional<std::string> names_with_blanks(std::span<const Header> rows);

/// Likewise for what only comments tell apart: LGL, and the adjacency lists of NetworkX.
[[nodiscard]] std::optional<std::string> commented_lookalike(const Source& source);

/// For a table that has been read as edges with attributes, but in which each node starts one row.
/// Throws: Error if the attributes must be more neighbours. Leaves a note if they may be.
void doubt_adjacency_list(Graph& graph, const Limits& limits);

inline constexpr std::string_view numbered_header =
    "this row could be a header that numbers the columns, as pandas writes one; pass " FLAG(
        "--header yes") " if it is, or " FLAG("--header no") " if it is an edge";

/// For a table whose first edge reads 0, 1, 2 and so on. Throws: Error unless it fits the others.
void doubt_numbered_header(const Graph& graph, char separator);

/// Throws: Error if KONECT's `% bip` is in the preamble, and the two sides share an id.
void require_distinct_sides(const Graph& graph, std::span<const std::string_view> preamble);

}  // namespace oddsmith::network
