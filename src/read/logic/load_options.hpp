#pragma once

#include "read/logic/ground/grounder.hpp"
#include "read/logic/load.hpp"

namespace oddsmith::logic {

/// Settings that only tests change.
struct LoadOptions {
  /// Whether closures are rewritten and bodies planned. Neither changes any probability.
  bool optimise = true;
  Grounder::Allowance allowance;
};

[[nodiscard]] Loaded load(std::span<const Source> sources, const Request& request,
                          const Limits& limits, const LoadOptions& options);

}  // namespace oddsmith::logic
