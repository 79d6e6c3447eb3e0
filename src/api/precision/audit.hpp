#pragma once

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "api/job.hpp"
#include "compile/compiled.hpp"
#include "oddsmith/result.hpp"

/// A search adds up doubles, in which a probability near 1 has lost its complement, and a decimal
/// its last digits. An audit judges a strategy without either loss.
namespace oddsmith {

/// Adds a query for each event that an audit must know and that no query asks for as it stands.
void add_probes(Model& model);

/// How far a sum may seem to miss a bound because weights, or the bound, are no decimals.
/// `distance` is from the bound to the total of these weights.
[[nodiscard]] long double rounding_of_inputs(std::span<const double> weights, double bound,
                                             long double distance, bool uncertain);

/// One strategy, with the odds of all its model's events.
struct Audit {
  Strategy strategy;
  /// As `describe` gives it, with sharp values. Its status is `feasible` or `infeasible`.
  Result description;
  std::unordered_map<NodeId, Odds> odds;
  /// Whether each `off` has a sum of its own. If not, it is 1 − `on`.
  bool has_complements = false;
  /// Whether they matter, and a limit kept them out of reach.
  bool lacks_complements = false;

  [[nodiscard]] bool is_feasible() const { return description.status == Status::feasible; }
  [[nodiscard]] Odds of(Literal event) const {
    const Odds& known = odds.at(event.node());
    return event.negated() ? ~known : known;
  }
  /// What the sum falls short of all its weights.
  [[nodiscard]] double loss(const Sum& sum) const;
  /// How much more the sum is here than in `other`, term by term, so that what is equal cancels.
  [[nodiscard]] long double lead(const Sum& sum, const Audit& other) const;
};

class Auditor {
 public:
  /// Gives what `describe` does, or nothing if the strategy rules the evidence out.
  using Describe = std::function<std::optional<Result>(const Strategy&)>;

  /// Requires: the model is simplified and has its probes. Between audits, only its sums and its
  /// budget may change. Without `describe`, a circuit is compiled when one is first needed.
  Auditor(const Model& model, const Job& job, Describe describe = {});

  /// Throws: an Error at a limit.
  [[nodiscard]] std::optional<Audit> audit(const Strategy& strategy);
  /// Where the description is at hand. Mostly that settles everything, and nothing is evaluated.
  [[nodiscard]] Audit audit(const Strategy& strategy, Result description);

  /// Whether the probability of an event can differ from one strategy to another.
  [[nodiscard]] bool is_decided(Literal event) const { return decided_[event.node()]; }

 private:
  [[nodiscard]] bool needs_complements(const Audit& audit) const;
  /// Returns false if a limit prevents it.
  bool add_complements(Audit& audit);
  void restate(Audit& audit) const;

  const Model& model_;
  const Job& job_;
  Describe describe_;
  std::vector<bool> decided_;       // By node.
  std::vector<Literal> negations_;  // Of the uncertain events.
  std::optional<Compiled> complements_;
  bool out_of_reach_ = false;
};

}  // namespace oddsmith
