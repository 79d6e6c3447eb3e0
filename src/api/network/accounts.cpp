#include "api/network/accounts.hpp"

#include <algorithm>
#include <cmath>

#include "api/network/step.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

/// The value of choosing nothing, unless some link would leave a source even then.
std::optional<double> evident_baseline(const Posed& posed) {
  const sampling::Problem& problem = posed.problem;
  if (problem.chooses_seeds) return 0;
  const auto exists = [](const sampling::Link& link) { return link.chance > 0; };
  const auto existed = [](const auto& forced) { return forced.second > 0; };
  const auto raised = std::ranges::count_if(
      posed.forced_links, [&](const auto& forced) { return exists(problem.links[forced.first]); });
  if (std::ranges::count_if(problem.links, exists) > raised ||
      std::ranges::any_of(posed.forced_links, existed))
    return std::nullopt;
  double weight = 0;
  for (const auto& [sources, targets] : problem.groups) {
    for (const sampling::Target& target : targets)
      weight += std::ranges::binary_search(sources, target.vertex) ? target.weight : 0;
  }
  return weight;
}

}  // namespace

std::vector<double> costs_of(const Posed& posed, const sampling::Plan& plan) {
  std::vector<double> costs;
  costs.reserve(posed.forced.size() + plan.size());
  for (const auto& [item, cost] : posed.forced) costs.push_back(cost);
  for (const std::uint32_t choice : plan) costs.push_back(posed.problem.costs[choice]);
  return costs;
}

double budget_left(const Posed& posed, double budget) {
  if (std::isinf(budget) || posed.forced.empty()) return budget;
  std::vector<double> terms = costs_of(posed, {});
  terms.push_back(-budget);
  // What is left must not lose the benefit of the doubt that the whole has.
  return std::max(0.0, static_cast<double>(decimal_doubt(terms) / 4 - decimal_sum(terms)));
}

Baseline::Baseline(const Posed& posed, Planner& planner, const std::string& name, const Job& job)
    : planner_(&planner), job_(job), known_(evident_baseline(posed)) {
  if (known_ || posed.forced_links.empty()) return;
  unforced_ = posed.problem;
  for (const auto& [index, chance] : posed.forced_links) {
    unforced_.links[index].chance = chance;
    unforced_.links[index].choice = static_cast<std::uint32_t>(unforced_.costs.size());
  }
  unforced_.costs.push_back(0);
  own_ = make_planner(unforced_, name, job);
  planner_ = own_.get();
}

Gain Baseline::gain(sampling::Plan plan, const Worth& worth) const {
  if (known_) {
    Gain gain{*known_, std::max(0.0, worth.value - *known_), worth.sampled};
    if (!gain.sampled) return gain;
    for (double* end : {&gain.sampled->low, &gain.sampled->high})
      *end = std::max(0.0, *end - *known_);
    return gain;
  }
  if (own_) plan.push_back(static_cast<std::uint32_t>(unforced_.costs.size() - 1));
  return planner_->gain(plan, worth, {seconds_left(job_)});
}

}  // namespace oddsmith
