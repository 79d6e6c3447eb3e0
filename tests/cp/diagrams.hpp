#pragma once

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "oddsmith/expectation.hpp"
#include "support/random.hpp"

namespace oddsmith::testing {

/// Boolean functions as truth tables, where bit i of a row is variable i. They judge the diagram
/// that is made from them.
struct Tables {
  std::vector<std::optional<double>> variables;
  std::vector<std::vector<bool>> functions;
  std::vector<double> weights;

  [[nodiscard]] int decisions() const {
    return static_cast<int>(std::ranges::count(variables, std::optional<double>()));
  }

  /// By strategy, whose bit i is the i-th decision.
  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> sums(std::size_t{1} << decisions());
    for (std::size_t row = 0; row < std::size_t{1} << variables.size(); ++row) {
      double chance = 1;
      std::size_t strategy = 0;
      for (std::size_t i = 0, decision = 0; i < variables.size(); ++i) {
        const std::size_t bit = row >> i & 1U;
        if (const std::optional<double> on = variables[i]) {
          chance *= bit == 1 ? *on : 1 - *on;
        } else {
          strategy |= bit << decision++;
        }
      }
      for (std::size_t i = 0; i < functions.size(); ++i)
        sums[strategy] += functions[i][row] ? chance * weights[i] : 0;
    }
    return sums;
  }

  [[nodiscard]] WeightedDiagram diagram() const {
    WeightedDiagram made{variables, {}, {}};
    std::map<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>, std::uint32_t> known;
    for (std::size_t i = 0; i < functions.size(); ++i) {
      std::vector<std::uint32_t> nodes(functions[i].begin(), functions[i].end());
      for (auto variable = static_cast<std::uint32_t>(variables.size()); variable-- > 0;) {
        for (std::size_t row = 0; row < std::size_t{1} << variable; ++row) {
          const std::uint32_t low = nodes[row];
          const std::uint32_t high = nodes[row | std::size_t{1} << variable];
          if (low == high) continue;
          const auto [found, is_new] = known.try_emplace({variable, low, high}, known.size() + 2);
          if (is_new) made.nodes.push_back({variable, low, high});
          nodes[row] = found->second;
        }
      }
      made.roots.push_back({nodes[0], weights[i]});
    }
    return made;
  }
};

/// Disjunctions of conjunctions, in which coins may be negated, and decisions only with `negation`.
/// Probabilities are eighths, so that ties are exact.
inline Tables random_tables(Random& random, std::size_t variables, bool negation) {
  Tables tables;
  for (std::size_t i = 0; i < variables; ++i) {
    tables.variables.emplace_back();
    if (random.below(5) < 2) tables.variables.back() = random.below(9) / 8.0;
  }
  for (std::uint32_t roots = 1 + random.below(3); roots > 0; --roots) {
    std::vector<bool>& function = tables.functions.emplace_back(std::size_t{1} << variables);
    tables.weights.push_back(1 + random.below(4));
    for (std::uint32_t terms = 1 + random.below(6); terms > 0; --terms) {
      std::size_t mask = 0;
      std::size_t wanted = 0;
      for (std::uint32_t literals = 1 + random.below(4); literals > 0; --literals) {
        const std::size_t i = random.below(variables);
        mask |= std::size_t{1} << i;
        if (!(tables.variables[i] || negation) || random.below(4) > 0)
          wanted |= std::size_t{1} << i;
      }
      for (std::size_t row = 0; row < function.size(); ++row)
        function[row] = function[row] || (row & mask) == wanted;
    }
  }
  return tables;
}

}  // namespace oddsmith::testing
