#pragma once

#include <vector>

#include "api/network/pose.hpp"
#include "methods/sampling/sampler.hpp"

namespace oddsmith {

/// Fills in all but the rivals. `chosen` holds items, and `chances` may be empty.
void draw_network(const network::Graph& graph, const Posed& posed, NetworkTask task,
                  const std::vector<std::uint32_t>& chosen,
                  const sampling::Sampler::Chances& chances, Picture& picture);

}  // namespace oddsmith
