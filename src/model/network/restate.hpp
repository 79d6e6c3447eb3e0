#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// A program in the terms of a network's methods. It has the same feasible strategies and values.
struct Restated {
  Model model;
  /// A variable that many links share, such as the weather, has become these scenarios. Each has
  /// its own copy of the rules and, one copy after the other, of the queries.
  std::vector<double> scenarios{1};
  /// An option of a decision disjunction that costs nothing has become the lack of the others.
  struct Default {
    std::string name;
    std::vector<std::string> others;
  };
  std::vector<Default> defaults = {};

  /// Adds the defaults to the sorted names of the true decisions.
  void complete(std::vector<std::string>& strategy) const;
};

/// Nothing unless that changes the program, and leaves a network. Requires: it is simplified.
[[nodiscard]] std::optional<Restated> restate(const Model& model, const Limits& limits);

/// A weight's part for each scenario. The parts add up to it as decimals, where they can.
[[nodiscard]] std::vector<double> shared_out(double weight, const std::vector<double>& scenarios);

}  // namespace oddsmith
