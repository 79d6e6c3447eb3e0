#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

/// The judge of the property tests: it tries every strategy in every world, and shares no code with
/// the compilers, the circuit or the searches.
namespace oddsmith::oracle {

struct Evaluation {
  bool possible = true;  ///< Whether the evidence has a probability above 0.
  bool feasible = true;  ///< Whether it is possible, and keeps the budget and every constraint.
  double objective = 0;
  std::vector<double> queries;
  std::vector<double> constraints;
  std::vector<Probability> chances;  ///< By the code of a literal, each summed on its own.
};

/// Cost: the number of worlds times the size of the formula.
[[nodiscard]] Evaluation evaluate(const Model& model, const Strategy& strategy);

/// Every feasible strategy.
[[nodiscard]] std::vector<Strategy> feasible_strategies(const Model& model);

/// The best objective of a feasible strategy, if there is one.
[[nodiscard]] std::optional<double> optimum(const Model& model);

}  // namespace oddsmith::oracle
