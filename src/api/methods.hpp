#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "api/job.hpp"
#include "model/goal.hpp"
#include "oddsmith/result.hpp"

namespace oddsmith {

/// A model on its way to a method.
struct Task {
  const Model& loaded;  ///< As the front end made it, which messages speak of.
  const Model& model;   ///< The same, simplified.
  Negations negations;
  const Job& job;
};

/// A way to optimise a model.
struct Method {
  std::string_view name;
  std::string_view summary;
  /// Throws: Unfit if it cannot take the problem; LimitReached if there is nothing to report.
  std::function<Result(const Task&)> run;
};

[[nodiscard]] std::vector<Method> methods();

/// Throws: a usage Error that lists the methods.
[[nodiscard]] Method find_method(std::string_view name);

/// One line for each method: its name and what it is for.
[[nodiscard]] std::string method_summaries();

}  // namespace oddsmith
