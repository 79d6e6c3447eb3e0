#pragma once

#include <cstdint>
#include <vector>

#include "api/network.hpp"
#include "support/random.hpp"

/// Random network problems, with the value of every plan from enumerating the worlds.
namespace oddsmith::testing {

struct NetworkCase {
  NetworkTask task;
  NetworkProblem problem;
  double budget = 0;
  std::vector<double> costs;   ///< By node or by edge.
  std::vector<double> values;  ///< By plan, whose bit i picks node or edge i.
  std::uint32_t forced = 0;
  std::uint32_t forbidden = 0;

  [[nodiscard]] double cost(std::uint32_t plan) const;
  [[nodiscard]] bool allows(std::uint32_t plan, double within) const;
  /// -1 if no plan is allowed.
  [[nodiscard]] double best(double within) const;
  /// The least cost of reaching the value; -1 if nothing does.
  [[nodiscard]] double cheapest(double value) const;
  [[nodiscard]] NameRows names(std::uint32_t plan) const;
};

/// Directed or not, with or without costs, weights, parallel edges and forced or forbidden picks.
[[nodiscard]] NetworkCase random_case(NetworkTask task, Random& random);

[[nodiscard]] std::uint32_t bits_of(const std::vector<Pick>& plan);

}  // namespace oddsmith::testing
