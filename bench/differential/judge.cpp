#include "judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/refusal.hpp"

namespace oddsmith::differential {
namespace {

using Reading = SumTable::Reading;

bool is_feasible(const Truth& truth, std::uint32_t strategy, Reading reading) {
  return truth.allowed[strategy] &&
         std::ranges::all_of(truth.constraints, [&](const SumTable& sum) {
           return sum.keeps_bounds(strategy, reading);
         });
}

long double lead(const Truth& truth, std::uint32_t strategy, std::uint32_t other) {
  return (truth.minimize ? -1 : 1) * truth.objective.lead(strategy, other);
}

std::optional<std::uint32_t> optimum_of(const Truth& truth) {
  std::optional<std::uint32_t> best;
  for (std::uint32_t strategy = 0; strategy < truth.allowed.size(); ++strategy) {
    if (is_feasible(truth, strategy, Reading::strict) &&
        (!best || lead(truth, strategy, *best) > 0))
      best = strategy;
  }
  return best;
}

Fault fault(std::string kind, std::string detail = {}) {
  return {std::move(kind), std::move(detail), {}};
}

/// Whether a result denies that a feasible strategy is worth `value`.
std::optional<Fault> denial(const Truth& truth, const Result& result, double value) {
  if (result.status == Status::infeasible)
    return fault("wrong infeasible", fmt::format("a strategy is worth {}", value));
  const bool optimal = result.status == Status::optimal;
  const double bound = (optimal ? result.objective : result.bound).value_or(NAN);
  if ((truth.minimize ? bound - value : value - bound) <= truth.objective.precision(value))
    return std::nullopt;
  return fault(optimal ? "wrong optimal" : "wrong bound",
               fmt::format("it claims {}, but a strategy is worth {}", bound, value));
}

std::optional<Fault> misdescription(const Truth& truth, const Result& result,
                                    std::uint32_t strategy) {
  if (!is_feasible(truth, strategy, Reading::lenient))
    return fault("infeasible strategy", fmt::format("its bits are {:b}", strategy));
  const double value = truth.objective.value(strategy);
  const double claimed = result.sampled
                             ? std::clamp(value, result.sampled->low, result.sampled->high)
                             : result.objective.value_or(NAN);
  if (std::abs(claimed - value) <= truth.objective.precision(value)) return std::nullopt;
  return fault("wrong value", fmt::format("it claims {} for a strategy worth {}", claimed, value));
}

class Trial {
 public:
  explicit Trial(const Problem& problem)
      : problem_(problem), truth_(problem.truth()), optimum_(optimum_of(truth_)) {}

  /// Leaves `result` empty if the method declines.
  std::optional<Fault> run(const Setup& setup, std::optional<Result>& result) const {
    const bool by_default = setup.options.method == "auto" && setup.options.settings.empty();
    Result found;
    try {
      found = problem_.solve(setup);
    } catch (const Error& error) {
      const bool excused = (dynamic_cast<const Refusal*>(&error) != nullptr &&
                            error.cause() != Error::Cause::limit && !by_default) ||
                           (error.kind() == "TimeLimit" && setup.polls) ||
                           (error.kind() == "InconsistentEvidenceError" && !optimum_);
      return excused ? std::nullopt : std::optional(fault(error.kind(), error.what()));
    } catch (const Misreport& error) {
      return fault("misreport", error.what());
    } catch (const std::exception& error) {
      return fault("internal error", error.what());
    }
    result = found;
    return check(found, setup.polls || setup.options.method == "mip" || found.sampled);
  }

  [[nodiscard]] std::optional<Fault> compare(const Result& result, const Result& other) const {
    if (!truth_.allowed.empty() || !other.objective) return std::nullopt;
    return denial(truth_, result, other.sampled ? other.sampled->low : *other.objective);
  }

 private:
  [[nodiscard]] std::optional<Fault> check(const Result& result, bool may_stay_open) const {
    if (auto found =
            result.solutions ? mislisting(*result.solutions, result.stopped.empty()) : std::nullopt)
      return found;
    if (!truth_.has_objective)
      return result.solutions ? std::nullopt : std::optional(fault("no list"));
    const bool has_strategy = result.status == Status::optimal || result.status == Status::feasible;
    if (has_strategy && !truth_.allowed.empty()) {
      const std::uint32_t strategy = problem_.position(result.strategy);
      if (auto found = misdescription(truth_, result, strategy)) return found;
      const long double missed = optimum_ ? lead(truth_, *optimum_, strategy) : 0;
      const SumTable& sum = truth_.objective;
      const long double allowed = result.method == "clusters"
                                      ? 1e-12L * (sum.value(0) + sum.shortfall(0))
                                      : sum.resolution(strategy);
      if (result.status == Status::optimal && missed > allowed)
        return fault("passed over",
                     fmt::format("the bits {:b} beat {:b} by {}", *optimum_, strategy, missed));
    }
    if (auto found =
            optimum_ ? denial(truth_, result, truth_.objective.value(*optimum_)) : std::nullopt)
      return found;
    const bool proved = result.status == Status::optimal || result.status == Status::infeasible;
    const bool gave_up = result.reason.find("told apart") != std::string::npos;
    // A sum over clusters is a difference, in which a rare loss drowns.
    const bool may_give_up =
        truth_.objective.may_hide_terms() || result.method == "clusters" ||
        (problem_.family() == Problem::Family::policy && has_doubtful_strategy());
    if (proved || may_stay_open || (gave_up && may_give_up)) return std::nullopt;
    return fault("no proof", result.stopped + " " + result.reason);
  }

  /// Whether one misses a bound by no more than a few times the rounding of a probability.
  [[nodiscard]] bool has_doubtful_strategy() const {
    for (const SumTable& sum : truth_.constraints) {
      for (std::uint32_t strategy = 0; strategy < sum.size(); ++strategy) {
        if (sum.lower < 1 && std::abs(sum.value(strategy) - sum.lower) < 1e-12) return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<Fault> mislisting(const std::vector<std::vector<std::string>>& list,
                                                bool whole) const {
    std::vector<int> times(truth_.allowed.size());
    for (const std::vector<std::string>& strategy : list) ++times.at(problem_.position(strategy));
    for (std::uint32_t bits = 0; bits < times.size(); ++bits) {
      const int least = whole && is_feasible(truth_, bits, Reading::strict) ? 1 : 0;
      const int most = is_feasible(truth_, bits, Reading::lenient) ? 1 : 0;
      if (times[bits] < least || times[bits] > most)
        return fault("wrong list",
                     fmt::format("the bits {:b} are there {} times", bits, times[bits]));
    }
    return std::nullopt;
  }

  const Problem& problem_;
  Truth truth_;
  std::optional<std::uint32_t> optimum_;
};

}  // namespace

Verdict judge(const Problem& problem, std::span<const Setup> setups) {
  const Trial trial(problem);
  Verdict verdict;
  for (const Setup& setup : setups) {
    std::optional<Result> result;
    verdict.fault = trial.run(setup, result);
    if (verdict.fault) {
      verdict.fault->setups = {setup};
      return verdict;
    }
    for (std::size_t i = 0; i < verdict.results.size(); ++i) {
      const std::optional<Result>& earlier = verdict.results[i];
      if (!result || !earlier) continue;
      verdict.fault = trial.compare(*result, *earlier);
      if (!verdict.fault) verdict.fault = trial.compare(*earlier, *result);
      if (!verdict.fault) continue;
      verdict.fault->setups = {setups[i], setup};
      return verdict;
    }
    verdict.results.push_back(std::move(result));
  }
  return verdict;
}

}  // namespace oddsmith::differential
