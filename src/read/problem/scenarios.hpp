#pragma once

#include <string>
#include <vector>

#include "oddsmith/network.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The problem's, from its flags or its file, with chances that add up to 1. A problem without any
/// has one, with no name. Throws: Error.
[[nodiscard]] std::vector<Scenario> read_scenarios(const NetworkProblem& problem,
                                                   const Limits& limits);

/// With the scenario's name for `{scenario}`. Throws: a usage Error if it has none.
[[nodiscard]] std::string in_scenario(std::string text, const Scenario& scenario);

[[nodiscard]] inline bool varies_by_scenario(const std::string& text) {
  return text.find("{scenario}") != std::string::npos;
}

}  // namespace oddsmith
