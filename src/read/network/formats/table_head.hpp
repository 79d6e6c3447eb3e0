#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "read/network/formats/edge_table.hpp"

namespace oddsmith::network {

/// What the top of a table of edges says about the rest.
struct TableHead {
  std::size_t rows = 0;  ///< Above the first edge.
  Header names;          ///< Empty if there is no header.
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::uint64_t> node_count;  ///< From a line of counts.
  std::size_t width = 0;                    ///< Rows may have this many cells, though most do not.
  bool has_arrows = false;                  ///< Whether rows are written as `a -> b`.
  bool is_presumed = false;      ///< Whether neither a header nor a flag says that rows are edges.
  bool counts_rows = false;      ///< Whether a line of counts has the very number of rows as edges.
  bool may_be_numbered = false;  ///< Whether the first edge reads 0, 1, 2 and so on, unconfirmed.
};

using EndColumns = std::optional<std::pair<std::size_t, std::size_t>>;

[[nodiscard]] EndColumns ends_in(const Header& header, std::string_view from, std::string_view to);
/// Those called source and target, from and to, or the like.
[[nodiscard]] EndColumns usual_ends_in(const Header& header);

enum class Arrow : std::uint8_t { forth, back, both };

[[nodiscard]] std::optional<Arrow> arrow_of(std::string_view cell);

/// Throws: Error if it is not clear where the edges start, or which columns hold their ends.
[[nodiscard]] TableHead read_table_head(const Source& source, const TableLayout& layout,
                                        const Limits& limits);

}  // namespace oddsmith::network
