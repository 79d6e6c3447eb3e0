#pragma once

#include <span>
#include <string>

#include "model/model.hpp"
#include "support/limits.hpp"

/// Models whose input is a network.
namespace oddsmith {

/// Its objective is the weight that is reached. `weights` go by event.
[[nodiscard]] Model network_model(std::string name, Network network, std::size_t decisions,
                                  std::span<const double> weights);

/// The network written as simplified rules, for what needs a diagram. Its queries are the events.
[[nodiscard]] Model as_rules(const Model& model, const Limits& limits);

}  // namespace oddsmith
