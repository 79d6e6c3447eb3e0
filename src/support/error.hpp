#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "oddsmith/error.hpp"

namespace oddsmith {

[[nodiscard]] inline Error input_error(std::string kind, std::string message, Location where) {
  return {Error::Cause::input, std::move(kind), std::move(message), std::move(where)};
}

[[nodiscard]] inline Error usage_error(std::string message) {
  return {Error::Cause::usage, "UsageError", std::move(message)};
}

/// `file:line:column: severity: message`, less the parts of the place that are unknown.
[[nodiscard]] std::string diagnostic(const Location& where, std::string_view severity,
                                     std::string_view message);

/// Receives what is suspicious but does not stop the job. May be empty.
using WarningSink = std::function<void(const Location&, const std::string&)>;

}  // namespace oddsmith
