#include "solve/workspace.hpp"

#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "compile/network/network_circuit.hpp"
#include "solve/reuse/carryover.hpp"

namespace oddsmith {

void record_circuit(const Compiled& compiled, Statistics& stats) {
  stats.diagram = compiled.diagram;
  stats.diagram_nodes = compiled.circuit.size();
  stats.products = compiled.circuit.product_count();
}

Evaluator::Chances CircuitEvaluator::chances(const Strategy& strategy) {
  return event_chances(*compiled_, strategy);
}

Evaluator::Chances CircuitEvaluator::complements(const Strategy& strategy) {
  const Compiled* negated = space_.complements();
  return negated != nullptr ? event_chances(*negated, strategy) : std::nullopt;
}

Workspace::Workspace(Problem problem, const Job& its_job, const Limits& its_limits)
    : job(its_job),
      limits(its_limits),
      problem_(std::move(problem)),
      workers_(its_job.options().threads) {}

void Workspace::ask(Sum objective, bool minimize, std::vector<Constraint> constraints,
                    std::optional<std::int64_t> budget) {
  problem_.ask(std::move(objective), minimize, std::move(constraints), budget);
  selection_is_current_ = false;
}

Refusable<SharedCircuit> Workspace::circuit(const CompileSettings& settings,
                                            const Limits& its_limits) {
  SharedCircuit& kept = circuits_[settings.representation];
  if (kept) return kept;
  std::shared_ptr<const Compiled> compiled;
  if (job.carryover != nullptr) compiled = job.carryover->circuit(problem_, job.options());
  if (!compiled) {
    Refusable<Compiled> made =
        within_memory([&] { return compile(problem_, settings, its_limits); });
    if (!made) return made.refusal();
    compiled = std::make_shared<const Compiled>(*std::move(made));
    if (job.carryover != nullptr) job.carryover->keep(problem_, job.options(), compiled);
  }
  return kept = std::make_shared<CircuitEvaluator>(std::move(compiled), *this);
}

Refusable<const Compiled*> Workspace::circuit_with_fed_ends(const Network& network,
                                                            const Limits& its_limits) {
  if (!with_fed_ends_) {
    CompileSettings settings = job.tuning().compile;
    settings.with_fed_ends = true;
    with_fed_ends_ = refusable([&] {
      return within_memory([&] { return compile_network(network, settings, its_limits); });
    });
  }
  if (!*with_fed_ends_) return with_fed_ends_->refusal();
  return &**with_fed_ends_;
}

// The job's time may be up, so the first try has a moment of its own.
const Compiled* Workspace::complements() {
  if (complements_) return *complements_ ? &**complements_ : nullptr;
  std::vector<Literal> negations = problem_.goal().events;
  for (Literal& event : negations) event = ~event;
  const Problem negated(problem_.model(), std::move(negations));
  CompileSettings settings = job.tuning().compile;
  settings.representation = Representation::automatic;
  const auto build = [&](const Limits& allowed) {
    return attempt([&] { complements_ = compile(negated, settings, allowed); });
  };
  if (build(job.grace(grace_seconds)) == Stop::time) build(limits);
  if (!complements_) complements_ = Refusal("a limit came first");
  return *complements_ ? &**complements_ : nullptr;
}

const Refusable<Selection>& Workspace::selection() {
  if (!selection_ || !selection_is_current_)
    selection_ =
        as_selection(problem_, limits, selection_ && *selection_ ? &**selection_ : nullptr);
  selection_is_current_ = true;
  return *selection_;
}

sampling::Sampler& Workspace::sampler() {
  const Selection& current = *selection();
  if (sampler_) return *sampler_;
  return sampler_.emplace(current, job.tuning().sampling, job.options().seed, job.options().threads,
                          limits);
}

sampling::Compliance Workspace::compliance() {
  return {*selection(),          sampler(), job.tuning().sampling, job.options().seed,
          job.options().threads, limits};
}

const Auditor& Workspace::auditor() { return auditor_ ? *auditor_ : auditor_.emplace(problem_); }

}  // namespace oddsmith
