#include "solve/network/questions.hpp"

#include "compile/chances.hpp"
#include "solve/auto/portfolio.hpp"
#include "solve/methods/clusters.hpp"
#include "solve/methods/pipeline.hpp"
#include "solve/run.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

Plan greedy_on_circuit(const Compiled& compiled, const Form& value, const Choices& choices,
                       double budget, const Limits& limits) {
  for (Plan plan;;) {
    limits.check();
    const Strategy made = choices.marks(plan);
    const std::vector<double> gains = flip_effects(compiled, value, made);
    const double spent = choices.cost(plan);
    std::pair<double, std::uint32_t> most{0, 0};
    for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
      const double its_yield = yield(gains[choice], choices.costs[choice]);
      if (made[choice] == 0 && its_yield > most.first &&
          affords(budget, spent + choices.costs[choice]))
        most = {its_yield, choice};
    }
    if (most.first == 0) return plan;
    plan.push_back(most.second);
  }
}

}  // namespace

Questions::Questions(Model model, const Choices& choices, const Job& job, const Limits& limits)
    : choices_(choices),
      value_(model.objective.value_or(Sum())),
      space_(Problem(std::move(model)), job, limits) {}

const Model& Questions::ask(double budget, std::optional<double> at_least) {
  const bool binds =
      budget < 2 * choices_.cost(choices_.every_choice()) && !keeps_budget(choices_.costs, budget);
  const bool counts = binds && choices_.costs_are_one();
  Sum cost{{}, value_.where};
  for (std::size_t choice = 0; (at_least || (binds && !counts)) && choice < choices_.costs.size();
       ++choice) {
    cost.terms.push_back(
        {Literal(space_.problem().model().formula.decisions()[choice]), choices_.costs[choice]});
  }
  std::vector<Constraint> constraints;
  if (at_least) constraints.push_back({value_, *at_least});
  if (binds && !counts) constraints.push_back({cost, -unlimited, budget});
  space_.ask(
      at_least ? cost : value_, at_least.has_value(), std::move(constraints),
      counts ? std::optional(static_cast<std::int64_t>(with_rounding(budget))) : std::nullopt);
  return space_.problem().model();
}

Outcome Questions::outcome_of(Answer answer) {
  Outcome outcome{std::move(answer.result), answer.stop};
  outcome.result.constraints.clear();
  if (!answer.strategy) return outcome;
  outcome.plan = plan_of(*answer.strategy);
  if (answer.estimate) {
    outcome.value = *answer.estimate;
    outcome.gain = answer.gain;
  } else if (answer.audit) {
    outcome.value = {answer.audit->value(value_), {}, answer.audit->loss(value_)};
    outcome.audit = std::move(answer.audit);
  } else {
    outcome.value = score(*outcome.plan, {}).value;
  }
  return outcome;
}

Outcome Questions::best(double budget, const Plan& start, const Slice& slice) {
  ask(budget);
  return outcome_of(
      solve(space_, {.slice = slice, .starts = {choices_.marks(start)}, .baseline = baseline_}));
}

Outcome Questions::cheapest(double value, double budget, const Slice& slice) {
  ask(budget, value);
  return outcome_of(solve(space_, {slice, {Strategy(choices_.costs.size(), 1)}}));
}

Outcome Questions::score(const Plan& plan, const Slice& slice) {
  ask(unlimited);
  return outcome_of(oddsmith::score(space_, choices_.marks(plan), slice, true));
}

Answer Questions::mine(double value, double budget, std::vector<Plan> transactions,
                       std::size_t min_support) {
  if (const std::optional<Refusal> obstacle = circuit_obstacle(space_)) {
    throw Refusal(obstacle->reason() + ", and mine does not sample", space_.problem().where(),
                  "use a part of the network, or raise " FLAG("--set sampling.max-width"));
  }
  const Model& asked = ask(budget, value);
  space_.ask({}, false, asked.constraints, asked.budget);
  const Itemsets itemsets{std::move(transactions), min_support};
  return solve(space_, {.lists = true, .fit = [&](Run& run) { return fit_mining(run, itemsets); }});
}

Plan Questions::greedy(double budget, const Slice& slice) {
  ask(budget);
  const Limits limits(space_.limits, slice.seconds);
  if (space_.clusters && *space_.clusters) {
    if (std::optional<Plan> plan = (**space_.clusters)->greedy(limits)) return *plan;
  }
  // No single link gains anything where it takes a whole path.
  if (space_.selection()->chooses_seeds || !space_.selection()->has_links_only_if_chosen()) {
    if (const Refusable<SharedCircuit> circuit = circuit_or_samples(space_))
      return greedy_on_circuit((*circuit)->compiled(), space_.problem().goal().objective, choices_,
                               budget, limits);
  }
  return space_.sampler().greedy(budget, slice);
}

void Questions::prepare_gains() {
  ask(unlimited);
  if (circuit_or_samples(space_)) nothing_ = score({}, {}).audit;
}

std::optional<double> Questions::exact_baseline() const {
  return nothing_ ? std::optional(nothing_->value(value_)) : std::nullopt;
}

Gain Questions::gain(const Plan& plan, const Worth& value, const Slice& slice) {
  if (nothing_) {
    const auto lead = static_cast<double>(score(plan, {}).audit.value().lead(value_, *nothing_));
    return {nothing_->value(value_), std::max(0.0, lead), {}};
  }
  const double confidence = space_.job.tuning().sampling.confidence;
  if (plan.empty()) return {value.value, 0, Sampled{confidence, 0, 0, 0}};
  const sampling::Estimate gain = space_.sampler().score(plan, slice).gain;
  return {std::max(0.0, value.value - gain.mean), gain.mean,
          Sampled{confidence, gain.low, gain.high, gain.samples}};
}

sampling::Sampler::Chances Questions::chances(const Outcome& outcome, bool with_vertices) {
  const Plan& plan = outcome.plan.value();
  if (!outcome.audit) {
    // Who asks for a wide gap is in a hurry.
    const double share = std::clamp(0.02 / (space_.job.options().gap.value_or(0) + 1e-9), 0.1, 1.0);
    return space_.sampler().chances(plan, {space_.limits.seconds_left(), share});
  }
  sampling::Sampler::Chances found;
  if (with_vertices) {
    const Job& job = space_.job;
    const Limits moment =
        job.grace(std::min(1.0, space_.limits.seconds_left() + tolerated_overrun / 2));
    attempt([&] {
      found = sampling::Sampler(*space_.selection(), {}, job.options().seed, job.options().threads,
                                moment)
                  .chances(plan, {1, 0.3});
    });
  }
  found.targets.clear();
  for (const Odds& odds : outcome.audit->odds)
    found.targets.push_back(static_cast<double>(odds.off < 1e-3L ? 1 - odds.off : odds.on));
  return found;
}

}  // namespace oddsmith
