#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "oddsmith/error.hpp"

/// Marks a flag, with any values, in the text of a message. `Error` and `spelt` take the marks out
/// again, and keep the flag as a field.
#define FLAG(text) "\x02" text "\x03"

namespace oddsmith {

/// A marked flag, with a value that is only known when the message is written.
[[nodiscard]] std::string with_value(std::string_view flag, std::string_view value);

/// The message without its marks. If there is a `spell`, that names the flags.
[[nodiscard]] std::string spelt(std::string_view message,
                                const std::function<std::string(const Flag&)>& spell = {});

[[nodiscard]] inline Error input_error(std::string kind, const std::string& message,
                                       Location where) {
  return {Error::Cause::input, std::move(kind), message, std::move(where)};
}

[[nodiscard]] inline Error usage_error(const std::string& message) {
  return {Error::Cause::usage, "UsageError", message};
}

/// `file:line:column: severity: message`, less the parts of the place that are unknown.
[[nodiscard]] std::string diagnostic(const Location& where, std::string_view severity,
                                     std::string_view message);

/// Receives what is suspicious but does not stop the job. May be empty.
using WarningSink = std::function<void(const Location&, const std::string&)>;

}  // namespace oddsmith
