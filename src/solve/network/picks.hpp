#pragma once

#include "read/problem/pose.hpp"

/// From numbers back to the user's terms.
namespace oddsmith {

[[nodiscard]] Pick pick_of(const Posed& posed, const network::Graph& graph, std::uint32_t item,
                           double cost);

/// The items of a plan and the forced ones, in order, with their costs.
[[nodiscard]] std::vector<std::pair<std::uint32_t, double>> items_of(const Posed& posed,
                                                                     const Plan& plan);

/// From the chances of the network's events.
[[nodiscard]] std::vector<QueryResult> queries_of(const Posed& posed, const network::Graph& graph,
                                                  std::span<const double> chances);

/// `effects` go by choice, and then by forced item.
[[nodiscard]] std::vector<Importance> importance_of(const Posed& posed, const network::Graph& graph,
                                                    const Plan& plan,
                                                    std::span<const double> effects,
                                                    const Limits& limits);

/// `block` is solved for the weight that is spared, and speaks of that which is reached.
void turn_to_reached(double total, NetworkResult& result);
void turn_to_reached(double total, Worth& worth);

}  // namespace oddsmith
