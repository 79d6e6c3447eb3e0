#include "support/error.hpp"

#include <fmt/core.h>

namespace oddsmith {

std::string diagnostic(const Location& where, std::string_view severity, std::string_view message) {
  if (where.file.empty()) return fmt::format("{}: {}", severity, message);
  if (where.line == 0) return fmt::format("{}: {}: {}", where.file, severity, message);
  return fmt::format("{}:{}:{}: {}: {}", where.file, where.line, where.column, severity, message);
}

Error::Error(Cause cause, std::string kind, std::string message, Location where)
    : std::runtime_error(diagnostic(where, "error", message)),
      cause_(cause),
      kind_(std::move(kind)),
      message_(std::move(message)),
      where_(std::move(where)) {}

}  // namespace oddsmith
