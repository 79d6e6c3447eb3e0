#pragma once

#include <cstdint>
#include <string_view>

namespace oddsmith::logic {

enum class Grouping : std::uint8_t { neither, left, right };

struct Operator {
  std::string_view text;
  int priority;  ///< A larger one binds less tightly.
  Grouping grouping;
};

/// Null if there is no such operator.
[[nodiscard]] const Operator* infix_operator(std::string_view text);
[[nodiscard]] const Operator* prefix_operator(std::string_view text);

/// The length of the longest operator that `symbols` starts with, or 1 if there is none.
[[nodiscard]] std::size_t operator_length(std::string_view symbols);

}  // namespace oddsmith::logic
