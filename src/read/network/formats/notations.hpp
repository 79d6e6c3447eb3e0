#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network::matlab {

/// The value of a number, or of a sum or product such as `12/sqrt(3)`; nothing for other text.
[[nodiscard]] std::optional<double> arithmetic_value(std::string_view text);

}  // namespace oddsmith::network::matlab

namespace oddsmith::network {

/// Sets what the graph says of direction from the comments and titles above its table, which are
/// views of `source`. Only the fixed headers of SNAP and KONECT declare it. Any other line that
/// mentions it is not interpreted, and leaves it unclear.
void read_direction_comments(const Source& source, std::span<const std::string_view> lines,
                             Graph& graph);

/// With the characters that `&amp;`, `&#233;`, `&#xE9;` and Latin-1's names such as `&eacute;`
/// stand for. Any other ampersand stays.
[[nodiscard]] std::string without_entities(std::string_view text);

/// Edge lists as NetworkX writes them by default: `a b {'weight': 0.5}`.
/// Judged by the first row.
[[nodiscard]] bool is_networkx_list(std::string_view text);

/// Adds the edges and their attributes, and returns the comments above them. Throws: Error.
std::vector<std::string_view> read_networkx_list(const Source& source, Graph& graph,
                                                 const Limits& limits);

}  // namespace oddsmith::network
