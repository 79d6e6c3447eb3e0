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
    const Strategy is_taken = choices.taken_bundles(plan);
    std::pair<double, std::uint32_t> most{0, 0};
    for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
      const double its_yield = yield(gains[choice], choices.costs[choice]);
      if (is_taken[choices.bundle(choice)] == 0 && its_yield > most.first &&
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
      standing_(std::exchange(model.constraints, {})),
      space_(Problem(std::move(model)), job, limits) {}

const Model& Questions::ask(double budget, std::optional<double> at_least, bool is_free) {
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
  if (!is_free) constraints.insert(constraints.end(), standing_.begin(), standing_.end());
  space_.ask(
      at_least ? cost : value_, at_least.has_value(), std::move(constraints),
      counts ? std::optional(static_cast<std::int64_t>(with_rounding(budget))) : std::nullopt);
  return space_.problem().model();
}

Outcome Questions::outcome_of(Answer answer) {
  Outcome outcome{std::move(answer.result), answer.stop};
  const std::vector<ConstraintResult> all = std::exchange(outcome.result.constraints, {});
  if (!answer.strategy) return outcome;
  // The requirements come last, as the constraints between upgrades are not listed.
  const auto required = std::ranges::count(standing_, false, &Constraint::disjunction);
  if (std::ssize(all) >= required) outcome.levels.assign(all.end() - required, all.end());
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
  ask(unlimited, {}, true);
  return outcome_of(oddsmith::score(space_, choices_.marks(plan), slice, true));
}

std::optional<Outcome> Questions::trimmed(Outcome now, double budget) {
  Plan plan = now.plan.value();
  Plan spare = plan;
  while (!affords(budget, choices_.cost(plan))) {
    const std::vector<double> worths = effects(plan, {}).first;
    std::ranges::stable_sort(spare, std::greater(), [&](std::uint32_t choice) {
      return yield(worths[choice], choices_.costs[choice]);
    });
    for (const std::size_t size = plan.size(); plan.size() == size; spare.pop_back()) {
      if (spare.empty()) return std::nullopt;
      Plan less = plan;
      std::erase(less, spare.back());
      Outcome tried = score(less, {});
      if (!tried.audit) return std::nullopt;
      if (!std::ranges::all_of(levels(tried), &ConstraintResult::met)) continue;
      plan = std::move(less);
      now = std::move(tried);
    }
  }
  return now;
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
  ask(unlimited, {}, true);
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

sampling::Chances Questions::chances(const Outcome& outcome, bool with_vertices) {
  const Plan& plan = outcome.plan.value();
  if (!outcome.audit) {
    // Who asks for a wide gap is in a hurry.
    const double share = std::clamp(0.02 / (space_.job.options().gap.value_or(0) + 1e-9), 0.1, 1.0);
    return space_.sampler().chances(plan, {space_.limits.seconds_left(), share});
  }
  sampling::Chances found;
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
  if (space_.problem().model().network->is_joint) return found;
  found.targets.clear();
  for (const Odds& odds : outcome.audit->odds)
    found.targets.push_back(static_cast<double>(odds.off < 1e-3L ? 1 - odds.off : odds.on));
  return found;
}

std::vector<ConstraintResult> Questions::levels(const Outcome& outcome) {
  std::vector<ConstraintResult> found = outcome.levels;
  if (!found.empty()) return found;
  ask(unlimited);
  for (const Constraint& constraint : standing_) {
    if (constraint.disjunction) break;
    const std::size_t index = found.size();
    ConstraintResult& level = found.emplace_back(ConstraintResult{"", 0, constraint.lower, {}});
    if (outcome.audit) {
      level.value = outcome.audit->value(constraint.sum);
      level.met = level.value >= constraint.lower * (1 - 1e-14);
      continue;
    }
    const Slice slice{space_.limits.seconds_left() / 2, 0.3,
                      1 / static_cast<double>(standing_.size())};
    const auto [estimate, is_met] = space_.compliance().level(outcome.plan.value(), index, slice);
    level.value = estimate.mean;
    level.met = is_met;
  }
  return found;
}

std::pair<std::vector<double>, bool> Questions::effects(const Plan& plan, const Slice& slice) {
  ask(unlimited, {}, true);
  const bool has_clusters = space_.clusters && *space_.clusters && circuit_obstacle(space_);
  const Refusable<SharedCircuit> circuit = has_clusters ? Refusal("") : circuit_or_samples(space_);
  if (!circuit) return {space_.sampler().effects(plan, slice), false};
  const Compiled& compiled = (*circuit)->compiled();
  const Form& value = space_.problem().goal().objective;
  const Strategy made = choices_.marks(plan);
  std::vector<double> effects(made.size());
  if (compiled.diagram == "network") {
    const std::vector<double> slopes = coin_slopes(compiled, value, made);
    for (std::size_t coin = 0; coin < slopes.size(); ++coin)
      add_effects(compiled.coins[coin], slopes[coin], choices_, made, effects);
    return {effects, true};
  }
  // In a diagram, one decision may have several coins on a path.
  const auto worth = [&](const Plan& trial) {
    space_.limits.check();
    const Strategy its = choices_.marks(trial);
    return value.value(its, as_doubles(event_chances(compiled, its).value()));
  };
  const double now = worth(plan);
  for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
    Plan trial = plan;
    std::erase_if(trial, [&](std::uint32_t each) {
      return choices_.bundle(each) == choices_.bundle(choice);
    });
    if (made[choice] == 0) trial.push_back(choice);
    effects[choice] = made[choice] == 1 ? now - worth(trial) : worth(trial) - now;
  }
  return {effects, true};
}

std::vector<double> Questions::losses(const Plan& plan, const Slice& slice) {
  ask(unlimited, {}, true);
  return space_.sampler().losses(plan, slice);
}

}  // namespace oddsmith
