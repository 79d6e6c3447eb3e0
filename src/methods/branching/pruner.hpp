#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "methods/branching/relaxation.hpp"

namespace oddsmith::branching {

/// Draws the linear consequences of a goal's rows and of an assessment: which decisions are forced,
/// and how good a completion can be.
class Pruner {
 public:
  explicit Pruner(const Goal& goal);

  /// Sets the decisions that the rows on decisions alone force. False if those rows cannot be kept.
  [[nodiscard]] bool propagate(Partial& partial) const;

  /// A bound on the feasible completions that beat `cutoff`: the objective's cap, less what keeping
  /// the rows must cost if decisions could be fractions. Sets the decisions that this forces.
  [[nodiscard]] double bound(const Assessment& assessment, double cutoff, Partial& partial);

  /// After `bound`: a bound on those completions in which `decision` has `value`.
  [[nodiscard]] double bound_if(std::uint32_t decision, std::uint8_t value) const;

  /// Whether the rows hold when all open decisions are false. Requires: `assessment.base_known`.
  [[nodiscard]] bool base_is_feasible(const Assessment& assessment, const Partial& partial) const;

 private:
  /// constant + Σ weight × decision ≥ floor.
  struct Cut {
    double constant;
    std::span<const Weighted> terms;
    double floor;
    double multiplier = 0;
  };

  static bool enforce(const Cut& cut, Partial& partial, bool& changed);
  [[nodiscard]] bool enforce_drops(const Estimate& estimate, double floor, Partial& partial);
  [[nodiscard]] double forced_drop(const Estimate& estimate, const Partial& partial);
  void reprice(Cut& cut, const Partial& partial);
  double relax(const Cap& cap, const Partial& partial);
  [[nodiscard]] double rounded(double bound) const;

  const Goal& goal_;
  std::optional<double> scale_;  // Set if the objective only takes multiples of 1 / scale.
  std::vector<Cut> direct_cuts_;
  std::vector<double> floors_;  // Of the rows with events.
  std::vector<Cut> cuts_;
  std::vector<double> prices_;  // By decision: its slope plus the multiplied weights of the cuts.
  std::vector<double> best_prices_;
  double relaxed_ = 0;
  std::vector<std::pair<double, double>> flips_;
};

}  // namespace oddsmith::branching
