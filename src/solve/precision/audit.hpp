#pragma once

#include <optional>
#include <span>
#include <vector>

/// A search adds up doubles, in which a probability near 1 has lost its complement, and a decimal
/// its last digits. An audit judges a strategy without either loss.

#include "compile/evaluator.hpp"
#include "model/problem.hpp"
#include "oddsmith/result.hpp"

namespace oddsmith {

/// How far a sum may seem to miss a bound because weights, or the bound, are no decimals.
/// `distance` is from the bound to the total of these weights.
[[nodiscard]] long double rounding_of_inputs(std::span<const double> weights, double bound,
                                             long double distance, bool uncertain);

/// One strategy, with the odds of all its problem's events.
struct Audit {
  const Problem* problem = nullptr;
  Strategy strategy;
  /// Its objective, queries and constraints, with a status of `feasible` or `infeasible`.
  Result description;
  std::vector<Odds> odds;  ///< By event.
  /// Whether each `off` has a sum of its own. If not, it is 1 − `on`.
  bool has_complements = false;
  /// Whether they matter, and are out of reach.
  bool lacks_complements = false;

  [[nodiscard]] bool is_feasible() const { return description.status == Status::feasible; }
  [[nodiscard]] Odds of(Literal event) const;
  [[nodiscard]] double value(const Sum& sum) const;
  /// What the sum falls short of all its weights.
  [[nodiscard]] double loss(const Sum& sum) const;
  /// How much more the sum is here than in `other`, term by term, so that what is equal cancels.
  [[nodiscard]] long double lead(const Sum& sum, const Audit& other) const;
};

class Auditor {
 public:
  /// Requires: the problem's goal subtracts its negations.
  explicit Auditor(const Problem& problem);

  /// Nothing if the strategy rules the evidence out. Throws: as the evaluator does.
  [[nodiscard]] std::optional<Audit> audit(const Strategy& strategy, Evaluator& evaluator) const;
  /// Where the chances are at hand. Mostly they settle everything; else the evaluator, if there is
  /// one, is asked for their complements.
  [[nodiscard]] Audit audit(const Strategy& strategy, std::span<const Wide> chances,
                            Evaluator* evaluator) const;

  /// Whether the probability of an event can differ from one strategy to another.
  [[nodiscard]] bool is_decided(Literal event) const { return decided_[event.node()]; }

 private:
  [[nodiscard]] bool needs_complements(const Audit& audit) const;
  void describe(Audit& audit, std::span<const Wide> chances,
                std::span<const Wide> complements) const;

  const Problem& problem_;
  const Model& model_;
  std::vector<bool> decided_;  // By node.
};

/// These two add a line to the result's constraints. That of a decision disjunction is left out
/// unless it is broken.
void add_budget(const Model& model, const Strategy& strategy, Result& result);
void add_constraint(const Constraint& constraint, double value, bool met, Result& result);

/// With an exponent of its own where a double has none to spare.
[[nodiscard]] QueryResult query_result(std::string atom, Wide chance);
[[nodiscard]] Wide chance_of(const QueryResult& query);

}  // namespace oddsmith
