#pragma once

#include <span>
#include <string_view>

#include "policy/gecode/entry.hpp"

namespace oddsmith::policy {

struct Method {
  std::string_view name;
  std::string_view summary;
  void (*run)(const Search&);
};

[[nodiscard]] std::span<const Method> methods();

/// What is left of the domains once `gcc`, or else `scenario`, has propagated at the root.
[[nodiscard]] SlotDomains propagate(const Search& search, bool is_global);

}  // namespace oddsmith::policy
