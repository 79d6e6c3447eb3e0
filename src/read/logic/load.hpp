#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/tunable.hpp"
#include "oddsmith/source.hpp"
#include "read/logic/environment.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace oddsmith::logic {

/// What a program is loaded for, which decides what is grounded.
enum class Task {
  /// `query/1` and evidence only. The model has no objective, constraints or budget.
  infer,
  /// As `problog dt`: the objective is the `utility/2` facts (or `#maximize`, `#minimize`), under
  /// evidence and any constraints. `query/1` has no effect, and the model has no queries.
  decide,
  /// Everything. The objective is `#maximize` or `#minimize`, else the utilities, else the sum of
  /// the queries, else absent. The model's queries are those of `query/1` and the events in any sum
  /// that are not decisions.
  solve,
};

struct Request {
  Task task = Task::solve;
  /// With `solve`: also ground the decisions on which nothing depends, as far as they can be
  /// listed.
  bool every_decision = false;
  /// Ground atoms that must be decisions of the program, each with the place where it was written.
  /// They are grounded even if nothing depends on them. The `event` fields are ignored.
  std::span<const NamedEvent> named_decisions;
  /// To learn from: ground atoms that are the queries, in place of the program's own.
  std::span<const NamedEvent> observed;
  Environment environment;
  WarningSink warn;
};

struct Loaded {
  Model model;
  std::vector<std::uint32_t> named_decisions;  ///< Their numbers, in the order of the request.
  bool declares_decisions = false;             ///< Whether the program has any `?::` clause.
  std::vector<TunableClause> tunables = {};
};

/// Parses the sources as one program and grounds the part that the task needs. The formula is as
/// the grounder left it: not simplified, but free of cycles through negation.
/// Throws: Error, with a place, for a wrong program or one past the size limits; LimitReached.
[[nodiscard]] Loaded load(std::span<const Source> sources, const Request& request,
                          const Limits& limits);

/// The model as a ground program, from which `load` gives the same numbers, queries and decisions.
/// Atoms keep their names where these are distinct and may head a clause; others become `aux_N`.
/// The text is plain ProbLog unless the model has a budget, constraints or a minimised objective.
[[nodiscard]] std::string ground_text(const Model& model);

}  // namespace oddsmith::logic
