#pragma once

#include <tuple>

#include "solve/network/run.hpp"

namespace oddsmith {

/// What the functions of oddsmith/network.hpp do, with a picture to fill in for a report. If it
/// `needs_places`, a network without coordinates is an error.
[[nodiscard]] NetworkResult run_network(NetworkTask task, const NetworkProblem& problem,
                                        const Options& options, Picture* picture = nullptr,
                                        bool needs_places = false);

/// What `NetworkInput::format` may be.
[[nodiscard]] std::vector<std::string> network_formats();

/// A network problem in plain numbers, to be sent to another machine.
using PackedNetwork = std::tuple<
    std::vector<std::tuple<Vertex, Vertex, bool, std::uint32_t, double, double>>,  // Links.
    std::vector<std::pair<std::vector<Vertex>, std::uint32_t>>,                    // Groups.
    std::vector<Vertex>, std::vector<double>,  // Events, and their weights.
    Vertex, bool,                              // The number of vertices; whether it has thresholds.
    std::vector<double>, double, std::optional<double>>;  // Costs, budget, and a value to reach.

/// Nothing if there is nothing to search, or the problem is more than links with a choice each.
[[nodiscard]] std::optional<PackedNetwork> pack(const NetworkCase& given);

/// Its decisions are named by their numbers.
[[nodiscard]] Model unpack(const PackedNetwork& packed, const Options& options);

}  // namespace oddsmith
