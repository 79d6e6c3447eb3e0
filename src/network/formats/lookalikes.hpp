#pragma once

#include <optional>
#include <span>
#include <string>

#include "network/formats/edge_table.hpp"

/// Layouts that would pass for an edge list. `rows` are the first of a table without a known
/// header.
namespace oddsmith::network {

/// The cause and the remedy, if the rows look like an adjacency matrix, with or without labels.
/// `is_whole` says that the table has no more rows.
[[nodiscard]] std::optional<std::string> matrix_lookalike(std::span<const Header> rows,
                                                          bool is_whole);

/// Likewise for an adjacency list, Cytoscape's SIF, and arrows without blanks around them.
[[nodiscard]] std::optional<std::string> list_lookalike(std::span<const Header> rows);

}  // namespace oddsmith::network
