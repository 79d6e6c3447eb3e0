#pragma once

#include <map>
#include <optional>
#include <string>

#include "oddsmith/source.hpp"

namespace oddsmith {

/// A configuration file, such as `oddsmith tune` writes.
struct Config {
  std::optional<std::string> method;
  std::map<std::string, std::string> settings;
};

/// Throws: Error, with a place, for wrong TOML, another version, or an unknown key or value.
[[nodiscard]] Config read_config(const Source& source);

}  // namespace oddsmith
