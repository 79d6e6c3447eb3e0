#pragma once

#include <string>

#include "methods/sampling/problem.hpp"
#include "model/model.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// A model with a decision for each choice, named by its number, a query for each target, and the
/// weight reached as its objective.
[[nodiscard]] Model network_model(const sampling::Problem& problem, const std::string& name,
                                  const Limits& limits);

/// The cost of the model's true decisions.
[[nodiscard]] Sum cost_sum(const Model& model, const sampling::Problem& problem);

/// The choices that these names of the model's decisions stand for, in rising order.
[[nodiscard]] sampling::Plan plan_of(const std::vector<std::string>& decisions);

}  // namespace oddsmith
