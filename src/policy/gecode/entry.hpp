#pragma once

#include "policy/search.hpp"

namespace oddsmith::policy {

/// The values that are left for each slot; nothing at all if propagation fails.
using SlotDomains = std::vector<std::vector<Value>>;

/// What the module oddsmith-policy.so offers as `oddsmith_policy_search`. Chance constraints are
/// global ones if `is_global`, or else sums over reified scenarios. Given `domains`, it propagates
/// at the root and writes them, in place of searching.
using GecodeSearch = void(const Search& search, bool is_global, SlotDomains* domains);

}  // namespace oddsmith::policy
