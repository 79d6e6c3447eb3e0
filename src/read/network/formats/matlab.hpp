#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "oddsmith/source.hpp"
#include "support/limits.hpp"

/// As much of MATLAB's syntax as it takes to find a file's assignments. Nothing is evaluated.
namespace oddsmith::network::matlab {

struct Row {
  int line = 0;
  std::vector<std::string_view> fields;  ///< As they are written, quotes included.
};

struct Assignment {
  int line = 0;
  std::string_view name;  ///< Such as `mpc.bus`.
  /// Where a part is set, as by `a(:, [B C]) = 0`, the words of its columns: B and C. With a single
  /// index they are ":", which is any.
  std::vector<std::string_view> columns;
  /// Set if the value is one matrix or cell array in brackets, and nothing more.
  std::optional<std::vector<Row>> rows;
};

/// In file order, as views of `source`. Throws: Error for a bracket that is not closed.
[[nodiscard]] std::vector<Assignment> assignments(const Source& source, const Limits& limits);

/// The text of a field, without its quotes if it has any.
[[nodiscard]] std::string unquoted(std::string_view field);

}  // namespace oddsmith::network::matlab
