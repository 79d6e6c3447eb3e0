#include "api/conclusion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace oddsmith {

void confirm(bool feasible, double fresh, double claimed, const Form& objective) {
  const double allowed =
      10 * objective.rounding * (std::abs(fresh) + objective.cancellation()) + 1e-200;
  if (feasible && std::abs(fresh - claimed) <= allowed) return;
  throw std::logic_error(fmt::format(
      "the search returned a strategy worth {} that fails its check, at {}", claimed, fresh));
}

void conclude(const Model& model, const Incumbent& incumbent, bool proved, bool has_strategy,
              Result& result) {
  const double sign = model.minimize ? -1 : 1;
  if (!has_strategy) {
    result.status = proved ? Status::infeasible : Status::unknown;
    if (!proved && model.objective) result.bound = sign * incumbent.bound() + 0.0;
    return;
  }
  result.status = proved ? Status::optimal : Status::feasible;
  if (const std::optional<double> objective = result.objective) {
    const double bound =
        proved ? *objective : sign * std::max(incumbent.bound(), sign * *objective) + 0.0;
    result.bound = bound;
    result.gap = relative_gap(bound, *objective);
  }
}

double relative_gap(double bound, double objective) {
  if (bound == objective) return 0;
  return std::abs(bound - objective) / std::max(std::abs(bound), std::abs(objective));
}

std::string stop_name(Stop stop) {
  return stop == Stop::time ? "time limit" : stop == Stop::memory ? "memory limit" : "interrupt";
}

}  // namespace oddsmith
