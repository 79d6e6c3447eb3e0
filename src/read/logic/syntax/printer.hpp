#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "read/logic/terms/terms.hpp"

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

inline constexpr std::size_t longest_text = 1U << 26U;

/// The term as ProbLog prints it, which the parser reads back. Shared subterms can make a text
/// vastly longer than its term, so it is cut off with "..." after about `limit` bytes.
[[nodiscard]] std::string print(const Terms& terms, Term term, std::size_t limit = longest_text);

/// Likewise, with these names for its variables.
[[nodiscard]] std::string print_as_written(const Terms& terms, Term term,
                                           std::span<const std::string> names);

/// The term, cut short enough for a message.
[[nodiscard]] inline std::string brief(const Terms& terms, Term term) {
  return print(terms, term, 100);
}

/// The shortest text that reads back as the same float, laid out as in Python.
[[nodiscard]] std::string print_real(long double value);

}  // namespace oddsmith::logic
