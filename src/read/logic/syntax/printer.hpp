#pragma once

#include <cstddef>
#include <string>

#include "read/logic/terms/terms.hpp"

namespace oddsmith::logic {

/// The term as ProbLog prints it, which the parser reads back. Shared subterms can make a text
/// vastly longer than its term, so it is cut off with "..." after about `limit` bytes.
[[nodiscard]] std::string print(const Terms& terms, Term term, std::size_t limit = 1U << 26U);

/// The term, cut short enough for a message.
[[nodiscard]] inline std::string brief(const Terms& terms, Term term) {
  return print(terms, term, 100);
}

/// The shortest text that reads back as the same float, laid out as in Python.
[[nodiscard]] std::string print_real(long double value);

}  // namespace oddsmith::logic
