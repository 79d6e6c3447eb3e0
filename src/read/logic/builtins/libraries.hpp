#pragma once

#include <span>
#include <string_view>

namespace oddsmith::logic {

/// A program that `use_module(library(name))` imports. It is parsed only then.
struct Library {
  std::string_view name;
  std::string_view text;
};

[[nodiscard]] std::span<const Library> libraries();

}  // namespace oddsmith::logic
