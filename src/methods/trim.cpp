#include "methods/search.hpp"

#include <algorithm>
#include <cmath>

#include "compile/chances.hpp"
#include "support/memory.hpp"

namespace oddsmith {
namespace {

std::optional<double> value_if_feasible(const Goal& goal, const Strategy& strategy,
                                        std::span<const double> chances) {
  const auto kept = [&](const Row& row) { return row.form.value(strategy, chances) >= row.floor; };
  if (!std::ranges::all_of(goal.rows, kept)) return std::nullopt;
  return goal.objective.value(strategy, chances);
}

std::optional<double> value_if_feasible(const SearchJob& job, const Strategy& strategy) {
  if (!job.goal.keeps_direct_rows(strategy)) return std::nullopt;
  const auto wide = event_chances(job.compiled, strategy);
  if (!wide) return std::nullopt;
  return value_if_feasible(job.goal, strategy, as_doubles(*wide));
}

}  // namespace

bool offer_if_feasible(SearchJob& job, const Strategy& strategy) {
  const auto value = value_if_feasible(job, strategy);
  if (value) job.incumbent.offer(strategy, *value);
  return value.has_value();
}

void offer_if_feasible(SearchJob& job, const Strategy& strategy, std::span<const double> chances) {
  if (const auto value = value_if_feasible(job.goal, strategy, chances))
    job.incumbent.offer(strategy, *value);
}

void trim(const SearchJob& job, Strategy& strategy) {
  const double least =
      job.incumbent.value() - Resolution::finest / 4 * std::abs(job.incumbent.value());
  // Tries a run of suspects at once, and its halves if that fails.
  const auto drop = [&](const auto& self, std::span<const std::uint32_t> suspects) -> void {
    if (suspects.empty()) return;
    job.context.limits.check();
    Strategy trial = strategy;
    for (const std::uint32_t decision : suspects) trial[decision] = 0;
    if (value_if_feasible(job, trial).value_or(Incumbent::none) >= least) {
      strategy = std::move(trial);
    } else if (suspects.size() > 1) {
      self(self, suspects.first(suspects.size() / 2));
      self(self, suspects.subspan(suspects.size() / 2));
    }
  };
  try {
    within_memory([&] {
      job.context.limits.check();
      const std::vector<double> effects = flip_effects(job.compiled, job.goal.objective, strategy);
      std::vector<std::uint32_t> suspects;
      for (std::uint32_t decision = 0; decision < strategy.size(); ++decision) {
        if (strategy[decision] == 1 && effects[decision] == 0) suspects.push_back(decision);
      }
      drop(drop, suspects);
    });
  } catch (const LimitReached&) {
    return;
  }
}

}  // namespace oddsmith
