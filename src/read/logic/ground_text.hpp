#pragma once

#include <string>

#include "model/model.hpp"

namespace oddsmith::logic {

/// The model as a ground program, from which `load` gives the same numbers, queries and decisions.
/// Atoms keep their names where these are distinct and may head a clause; others become `aux_N`.
/// The text is plain ProbLog unless the model has a budget, constraints or a minimised objective.
[[nodiscard]] std::string ground_text(const Model& model);

}  // namespace oddsmith::logic
