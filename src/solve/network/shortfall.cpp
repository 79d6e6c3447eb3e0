#include "solve/network/shortfall.hpp"

#include <fmt/format.h>

namespace oddsmith {
namespace {

/// So many are looked at alone, and named.
constexpr std::size_t most_explained = 6;

Slice time_to_explain(const Job& job) { return {std::max(2.0, job.limits().elapsed()), 0.5}; }

void add_reason(Result& result, const std::string& more) {
  result.reason += (result.reason.empty() ? "" : "; ") + more;
}

/// The plan with the most of a sum, whatever the requirements, and how it keeps those.
struct Most {
  Outcome outcome;
  std::vector<ConstraintResult> levels;

  Most(const Posed& posed, const Sum& sum, double budget, const Job& job, const Limits& limits) {
    Model model = posed.model;
    model.objective = sum;
    model.tail = 1;
    std::erase_if(model.constraints, [](const Constraint& each) { return !each.disjunction; });
    attempt([&] {
      Questions questions(std::move(model), posed.choices, job, limits);
      outcome = questions.best(budget, {}, time_to_explain(job));
      if (!outcome.plan) return;
      Model strict = posed.model;
      strict.tail = 1;
      Questions again(std::move(strict), posed.choices, job, limits);
      levels = again.levels(again.score(posed.strongest(*outcome.plan), time_to_explain(job)));
    });
  }
};

std::string short_by(const std::string& name, const char* verb, double reached, double wanted,
                     bool is_rough) {
  return fmt::format("{} {} {}{:.{}g} of the {} asked, which is {:.3g} short", name, verb,
                     is_rough ? "about " : "", reached, is_rough ? 6 : 10, wanted,
                     std::max(0.0, wanted - reached));
}

}  // namespace

void say_most(const Posed& posed, double budget, const Job& job, const Limits& limits,
              Result& result) {
  const Plan all = posed.choices.every_choice();
  const bool fits = affords(budget, posed.choices.cost(all)) && posed.choices.bundles.empty();
  Outcome most;
  attempt([&] {
    Questions questions(posed.model, posed.choices, job, limits);
    most = fits ? questions.score(all, time_to_explain(job))
                : questions.best(budget, {}, time_to_explain(job));
  });
  if (!most.plan) return;
  const bool settled = fits || most.result.status == Status::optimal;
  add_reason(result, fmt::format("the most that {}{} is {}{:.{}g}",
                                 settled ? "can be reached" : "was found",
                                 fits || std::isinf(budget) ? "" : " within the budget",
                                 most.value.sampled ? "about " : "", most.value.value,
                                 most.value.sampled ? 4 : 10));
  if (most.value.loss > 0 && most.value.loss < 1e-6 * most.value.value)
    result.reason += fmt::format(", with a loss of {:.6g}", most.value.loss);
}

bool say_unmet(const Posed& posed, double budget, const Job& job, const Limits& limits,
               Result& result) {
  const std::vector<Targets::Required>& required = posed.targets.required;
  // Each counts by how little loss it allows.
  Sum together{{}, posed.model.constraints[0].sum.where};
  for (std::size_t index = 0; index < required.size(); ++index) {
    for (const auto [event, weight] : posed.model.constraints[index].sum.terms)
      together.terms.push_back({event, weight / (1 - required[index].level + 1e-6)});
  }
  const Most compromise(posed, together, budget, job, limits);
  if (compromise.levels.empty()) return true;
  if (std::ranges::all_of(compromise.levels, &ConstraintResult::met)) return false;

  std::vector<std::string> alone;
  std::vector<std::string> in_company;
  for (std::size_t index = 0, looks = 0; index < required.size(); ++index) {
    ConstraintResult level = compromise.levels[index];
    level.name = required[index].name;
    if (!level.met && looks++ < most_explained) {
      const Most own = required.size() == 1
                           ? compromise
                           : Most(posed, posed.model.constraints[index].sum, budget, job, limits);
      const bool is_rough = !compromise.outcome.audit;
      if (!own.levels.empty() && !own.levels[index].met) {
        level.value = std::max(level.value, own.levels[index].value);
        const bool is_proved = own.outcome.result.status == Status::optimal;
        if (is_proved && own.outcome.audit) {
          result.status = Status::infeasible;
          result.bound = result.certain_bound = result.gap = std::nullopt;
          result.sampled.reset();
        }
        alone.push_back(short_by(level.name, is_proved ? "can reach only" : "was brought to only",
                                 level.value, required[index].level, is_rough));
      } else {
        in_company.push_back(
            short_by(level.name, "reaches", level.value, required[index].level, is_rough));
      }
    }
    result.constraints.push_back(std::move(level));
  }
  if (!alone.empty()) add_reason(result, fmt::format("even by itself, {}", fmt::join(alone, "; ")));
  if (!in_company.empty())
    add_reason(result, fmt::format("in the plan that does most for all requirements, {}",
                                   fmt::join(in_company, "; ")));
  return true;
}

}  // namespace oddsmith
