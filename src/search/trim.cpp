#include "search/trim.hpp"

#include <algorithm>
#include <cmath>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"

namespace oddsmith {
namespace {

std::optional<double> value_if_feasible(const SearchJob& job, const Strategy& strategy) {
  if (!job.goal.keeps_direct_rows(strategy)) return std::nullopt;
  const auto wide = event_chances(job.compiled, strategy);
  if (!wide) return std::nullopt;
  const std::vector<double> chances = as_doubles(*wide);
  const auto kept = [&](const Row& row) { return row.form.value(strategy, chances) >= row.floor; };
  if (!std::ranges::all_of(job.goal.rows, kept)) return std::nullopt;
  return job.goal.objective.value(strategy, chances);
}

/// By decision: whether making it false alone would clearly change the objective.
std::vector<bool> influential(const SearchJob& job, const Strategy& strategy) {
  const Compiled& compiled = job.compiled;
  std::vector<double> values = inputs_under<double>(compiled, strategy);
  for (const auto [event, weight] : job.goal.objective.events) {
    values[compiled.circuit.weight(event)] = weight;
  }
  sweep_values(compiled.circuit, values);
  const std::vector<double> gradient = sweep_gradient(compiled.circuit, compiled.root, values);
  std::vector<bool> matters(strategy.size());
  for (const Weighted& term : job.goal.objective.decisions) matters[term.index] = true;
  for (std::size_t index = 0; index < compiled.coins.size(); ++index) {
    const Coin& coin = compiled.coins[index];
    const std::size_t option = coin.option(strategy);
    for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
      const Probability rise = coin.odds[option].on - coin.odds[option & ~(1U << bit)].on;
      const Probability effect =
          rise * (gradient[Circuit::on(index)] - gradient[Circuit::off(index)]);
      if (std::abs(effect) > 1e-14 * std::abs(values[compiled.root])) {
        matters[coin.decisions[bit]] = true;
      }
    }
  }
  return matters;
}

}  // namespace

void offer_if_feasible(SearchJob& job, const Strategy& strategy) {
  if (const auto value = value_if_feasible(job, strategy)) job.standing.offer(strategy, *value);
}

void trim(const SearchJob& job, Strategy& strategy) {
  const double least = job.standing.value() - 1e-14 * std::abs(job.standing.value());
  // Tries a run of suspects at once, and its halves if that fails.
  const auto drop = [&](const auto& self, std::span<const std::uint32_t> suspects) -> void {
    if (suspects.empty()) return;
    job.context.limits.check();
    Strategy trial = strategy;
    for (const std::uint32_t decision : suspects) trial[decision] = 0;
    if (value_if_feasible(job, trial).value_or(Standing::none) >= least) {
      strategy = std::move(trial);
    } else if (suspects.size() > 1) {
      self(self, suspects.first(suspects.size() / 2));
      self(self, suspects.subspan(suspects.size() / 2));
    }
  };
  try {
    job.context.limits.check();
    const std::vector<bool> matters = influential(job, strategy);
    std::vector<std::uint32_t> suspects;
    for (std::uint32_t decision = 0; decision < strategy.size(); ++decision) {
      if (strategy[decision] == 1 && !matters[decision]) suspects.push_back(decision);
    }
    drop(drop, suspects);
  } catch (const LimitReached&) {
    return;
  }
}

}  // namespace oddsmith
