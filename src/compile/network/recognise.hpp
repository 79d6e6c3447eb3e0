#pragma once

#include <span>

#include "model/model.hpp"
#include "model/network.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The network in which each of `events` has the probability that it has in the model, under every
/// strategy. If the model has evidence, so has every conjunction of them.
/// Requires: the model is simplified.
/// Throws: Unfit, naming the obstacle, if the model is no network with independent links.
[[nodiscard]] Network recognise_network(const Model& model, std::span<const Literal> events,
                                        const Limits& limits);

}  // namespace oddsmith
