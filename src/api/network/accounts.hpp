#pragma once

#include <memory>

#include "api/network/planner.hpp"
#include "api/network/pose.hpp"

/// What a plan costs and gains together with the forced choices, which no planner sees.
namespace oddsmith {

/// Those of the forced choices first.
[[nodiscard]] std::vector<double> costs_of(const Posed& posed, const sampling::Plan& plan);

/// What the forced choices leave of a budget, with decimals subtracted exactly. At least 0.
[[nodiscard]] double budget_left(const Posed& posed, double budget);

/// Compares plans with choosing nothing. It is made before the search, which may use up the time.
class Baseline {
 public:
  Baseline(const Posed& posed, Planner& planner, const std::string& name, const Job& job);

  [[nodiscard]] Gain gain(sampling::Plan plan, const Worth& worth) const;

 private:
  Planner* planner_;
  const Job& job_;
  std::optional<double> known_;  // The value of choosing nothing, where no link is left then.
  sampling::Problem unforced_;   // With all forced links as its last choice.
  std::unique_ptr<Planner> own_;
};

}  // namespace oddsmith
