#include "api/config.hpp"

#include <fmt/core.h>

#include <algorithm>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "solve/methods/methods.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

constexpr std::int64_t format_version = 1;
/// It also bounds the depth of dotted keys, which the parser follows by recursion.
constexpr std::size_t most_dots = 2000;

class ConfigReader {
 public:
  explicit ConfigReader(const Source& source) : source_(source) {}

  Config read() && {
    const toml::table file = parse();
    if (const toml::node* version = file.get("version");
        version != nullptr && version->value_exact<std::int64_t>() != format_version) {
      const bool newer = version->value_exact<std::int64_t>().value_or(0) > format_version;
      throw wrong(version->source(),
                  newer
                      ? "this oddsmith reads configurations of version 1; upgrade it, or tune again"
                      : "the version is a whole number without quotes; write version = 1");
    }
    for (const auto& [key, node] : file) {
      if (key == "method") {
        set_method(node);
      } else if (key == "options" && node.is_table()) {
        for (const auto& [name, value] : *node.as_table()) set(std::string(name.str()), value);
      } else if (key != "version") {
        set(std::string(key.str()), node);
      }
    }
    return std::move(config_);
  }

 private:
  [[nodiscard]] Error wrong(const toml::source_region& region, const std::string& message) const {
    const auto [line, column] = region.begin;
    return input_error("ConfigError", message,
                       {source_.name, static_cast<int>(line), static_cast<int>(column)});
  }

  [[nodiscard]] toml::table parse() const {
    if (static_cast<std::size_t>(std::ranges::count(source_.text, '.')) > most_dots)
      throw input_error("ConfigError", "this is too large for a configuration",
                        {source_.name, 1, 1});
    try {
      return toml::parse(source_.text);
    } catch (const toml::parse_error& error) {
      throw wrong(error.source(), fmt::format("this is not valid TOML: {}", error.description()));
    }
  }

  void set_method(const toml::node& node) {
    config_.method = text(node);
    try {
      static_cast<void>(find_method(*config_.method));
    } catch (const Error& error) {
      throw wrong(node.source(), error.message());
    }
  }

  [[nodiscard]] std::string text(const toml::node& node) const {
    if (const auto* value = node.as_string()) return value->get();
    if (const auto* value = node.as_boolean()) return value->get() ? "true" : "false";
    if (const auto* value = node.as_integer()) return std::to_string(value->get());
    if (const auto* value = node.as_floating_point()) return fmt::format("{}", value->get());
    throw wrong(node.source(), "expected a string, a number, true or false");
  }

  /// TOML reads a name with a dot, unless it is in quotes, as a table.
  void set(const std::string& name, const toml::node& node) {
    if (const toml::table* table = node.as_table()) {
      for (const auto& [key, value] : *table) set(name + "." + std::string(key.str()), value);
      return;
    }
    Options alone;
    alone.settings[name] = text(node);
    try {
      static_cast<void>(tune(alone));
    } catch (const Error& error) {
      throw wrong(node.source(), error.message());
    }
    config_.settings.merge(alone.settings);
    if (!alone.settings.empty()) throw wrong(node.source(), name + " is set twice; remove one");
  }

  const Source& source_;
  Config config_;
};

}  // namespace

Config read_config(const Source& source) { return ConfigReader(source).read(); }

}  // namespace oddsmith
