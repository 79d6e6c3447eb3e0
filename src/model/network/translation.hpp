#pragma once

#include <span>
#include <string>

#include "model/model.hpp"
#include "model/network/network.hpp"
#include "support/limits.hpp"
#include "support/refusal.hpp"

namespace oddsmith {

/// The network in which each of `events` has the probability that it has in the model, under every
/// strategy. If the model has evidence, so has every conjunction of them.
/// Requires: the model is simplified.
/// A refusal names what keeps it from being a network with independent links.
[[nodiscard]] Refusable<Network> recognise_network(const Model& model,
                                                   std::span<const Literal> events,
                                                   const Limits& limits);

/// Whether its rules are arcs, some between vertices, whatever their coins.
[[nodiscard]] bool has_paths(const Model& model, std::span<const Literal> events,
                             const Limits& limits);

/// Models whose input is a network.
/// Its objective is the weight that is reached. `weights` go by event.
[[nodiscard]] Model network_model(std::string name, Network network, std::size_t decisions,
                                  std::span<const double> weights);

/// The network written as simplified rules, for what needs a diagram. Its queries are the events.
[[nodiscard]] Model as_rules(const Model& model, const Limits& limits);

}  // namespace oddsmith
