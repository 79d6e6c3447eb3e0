#pragma once

#include "graph_case.hpp"
#include "oddsmith/network.hpp"

namespace oddsmith::differential {

/// Throws: Misreport, unless the claim or its interval is that close to the truth.
void expect_near(const char* name, double claimed, double truth, double room,
                 const std::optional<Sampled>& sampled = {});

/// As a network file states a cost or a budget of the case.
[[nodiscard]] double stated_cost(const GraphCase& drawn, std::int64_t cost);

/// Holds what only a network's result has against the oracle: the value, baseline, gain and loss of
/// its plan, which has these bits, and its curve. Throws: Misreport.
void check_network_report(const GraphCase& drawn, const SumTable& value, std::uint32_t plan,
                          const NetworkResult& result);

}  // namespace oddsmith::differential
