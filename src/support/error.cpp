#include "support/error.hpp"

#include <fmt/core.h>

namespace oddsmith {
namespace {

/// `text` is such as "--names id" or "--from 1 --to 2". A value in quotes is the user's own.
Flag read_flag(std::string_view text, std::size_t begin) {
  const std::size_t blank = std::min(text.find(' '), text.size());
  Flag flag{std::string(text.substr(2, blank - 2)), {}, begin, begin + text.size()};
  for (std::string_view rest = text.substr(blank); !rest.empty();) {
    rest.remove_prefix(1);
    const std::size_t end =
        rest.starts_with('\'') ? rest.size() : std::min(rest.find(' '), rest.size());
    if (!rest.starts_with("--")) flag.values.emplace_back(rest.substr(0, end));
    rest.remove_prefix(end);
  }
  return flag;
}

/// Calls `replace(flag, text)` for what stands in the place of each flag.
template <class Replace>
std::string without_marks(std::string_view message, Replace replace) {
  std::string plain;
  for (;;) {
    const std::size_t open = message.find("\x02--");
    const std::size_t close = message.find('\x03', open);
    if (close == std::string_view::npos) return plain.append(message);
    plain += message.substr(0, open);
    const std::string_view text = message.substr(open + 1, close - open - 1);
    plain += replace(read_flag(text, plain.size()), text);
    message.remove_prefix(close + 1);
  }
}

}  // namespace

std::string with_value(std::string_view flag, std::string_view value) {
  return fmt::format("{} {}\x03", flag.substr(0, flag.size() - 1), value);
}

std::string spelt(std::string_view message, const std::function<std::string(const Flag&)>& spell) {
  return without_marks(message, [&](const Flag& flag, std::string_view text) {
    return spell ? spell(flag) : std::string(text);
  });
}

std::string diagnostic(const Location& where, std::string_view severity, std::string_view message) {
  if (where.file.empty()) return fmt::format("{}: {}", severity, message);
  if (where.line == 0) return fmt::format("{}: {}: {}", where.file, severity, message);
  return fmt::format("{}:{}:{}: {}: {}", where.file, where.line, where.column, severity, message);
}

Error::Error(Cause cause, std::string kind, const std::string& message, Location where)
    : std::runtime_error(diagnostic(where, "error", spelt(message))),
      cause_(cause),
      kind_(std::move(kind)),
      message_(without_marks(message,
                             [&](Flag flag, std::string_view text) {
                               flags_.push_back(std::move(flag));
                               return text;
                             })),
      where_(std::move(where)) {}

}  // namespace oddsmith
