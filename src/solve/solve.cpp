#include "solve/solve.hpp"

#include <algorithm>

#include "model/network/restate.hpp"
#include "solve/auto/portfolio.hpp"
#include "solve/methods/methods.hpp"
#include "solve/precision/centring.hpp"
#include "solve/precision/precision.hpp"
#include "solve/run.hpp"
#include "support/error.hpp"
#include "support/invariant.hpp"

namespace oddsmith {
namespace {

/// Naming and printing a list takes far more memory than holding it, and longer than finding it.
void require_room_to_print(std::size_t atoms, const Job& job) {
  constexpr std::size_t atom_bytes = 190;
  constexpr double atom_seconds = 8e-7;
  job.limits().reserve(atoms * atom_bytes);
  if (atom_seconds * static_cast<double>(atoms) > job.limits().seconds_left() + tolerated_overrun)
    throw LimitReached(Stop::time);
}

Collector collect_into(std::vector<Plan>& listed, Run& run) {
  return [&listed, &run, atoms = std::size_t{0}](const Strategy& found) mutable {
    ensure(run.problem().goal().keeps_direct_rows(found), "a listed strategy keeps its budget");
    if (keeps_bounds_only_by_rounding(run, found)) return;
    const std::size_t before = std::exchange(atoms, atoms + 1 + std::ranges::count(found, 1));
    if (atoms > run.tuning().max_listed) throw LimitReached(Stop::list);
    if (atoms >> 16U != before >> 16U) require_room_to_print(atoms, run.space.job);
    listed.push_back(plan_of(found));
  };
}

bool takes_networks(const std::string& method, Representation representation) {
  return (method == "auto" || method == "fronts" || method == "edges" || method == "sources" ||
          method == "sampling") &&
         (representation == Representation::automatic || representation == Representation::network);
}

/// Makes it a result of the program as it was written.
void put_back(const Restated& restated, Result& result) {
  if (result.status == Status::optimal || result.status == Status::feasible)
    restated.complete(result.strategy);
  for (std::size_t i = 0; result.solutions && i < result.solutions->size(); ++i)
    restated.complete((*result.solutions)[i]);
  const std::size_t count = result.queries.size() / restated.scenarios.size();
  for (std::size_t query = 0; query < count && restated.scenarios.size() > 1; ++query) {
    Wide sum;
    for (std::size_t own = 0; own < restated.scenarios.size(); ++own)
      sum = sum + Wide(restated.scenarios[own]) * chance_of(result.queries[own * count + query]);
    result.queries[query] = query_result(result.queries[query].atom, std::min(sum, Wide(1)));
  }
  result.queries.resize(count);
}

}  // namespace

void search(Run& run, const std::function<Refusable<Search>(Run&)>& fit) {
  const Stop stop = attempt([&] {
    const Refusable<Search> fitted = fit(run);
    const Refusable<Ending> ending = fitted ? (*fitted)(unlimited) : fitted.refusal();
    if (!ending)
      throw ending.refusal().completed(run.problem().where(), "try " FLAG("--method auto"));
  });
  if (stop == Stop::none) return;
  if (!run.evaluator && !run.estimate) throw LimitReached(stop);
  run.stop = stop;
}

Answer solve(Workspace& space, const Question& question) {
  Run run(space, question.slice);
  run.starts = question.starts;
  run.baseline = question.baseline;
  run.gap = space.job.options().gap;
  run.method = space.job.options().method;
  std::vector<Plan> listed;
  if (question.lists) run.collector = collect_into(listed, run);
  search(run, question.fit ? question.fit : find_method(run.method).fit);
  Answer answer = conclude(run, std::move(listed));
  if (question.lists) answer.result.solutions.emplace();
  return answer;
}

Answer score(Workspace& space, const Strategy& strategy, const Slice& slice, bool allows_samples) {
  Run run(space, slice);
  run.evaluator = clusters_to_score(run, strategy);
  if (!run.evaluator) {
    const Refusable<SharedCircuit> circuit =
        allows_samples ? circuit_or_samples(space) : *space.circuit();
    if (!circuit) {
      run.announce("sampling", circuit.refusal().reason());
      record_estimate(run, space.sampler().score(plan_of(strategy), {run.limits.seconds_left(),
                                                                     slice.share, slice.risk}));
      Answer answer = conclude(run);
      answer.result.bound = answer.result.gap = answer.result.certain_bound = std::nullopt;
      return answer;
    }
    run.evaluator = *circuit;
  }
  std::optional<Audit> audit = space.auditor().audit(strategy, *run.evaluator);
  if (!audit) throw inconsistent_evidence(space.problem().written(), strategy, space.job);
  warn_if_blurred(space, *audit);
  Answer answer{audit->description, Stop::none, strategy, std::move(audit), {}, {}, {}};
  answer.result.method = "evaluate";
  run.evaluator->record(answer.result.stats);
  return answer;
}

Result named_result(Answer answer, const Workspace& space) {
  const Model& model = space.problem().model();
  Result result = std::move(answer.result);
  if (answer.strategy) result.strategy = names_of(model, *answer.strategy);
  for (std::size_t i = 0; i < answer.listed.size() && result.solutions; ++i) {
    std::vector<std::string>& names = result.solutions->emplace_back();
    names.reserve(answer.listed[i].size());
    for (const std::uint32_t decision : std::exchange(answer.listed[i], {}))
      names.push_back(model.decision_names[decision]);
    std::ranges::sort(names);
  }
  result.stats.seconds = space.job.limits().elapsed();
  return result;
}

Result optimise(const Model& model, const Job& job) {
  Problem problem(model, job.limits());
  // The papers' methods take a program as it is, and so do those who share a search with others.
  const std::string& method = job.options().method;
  const bool restates = (job.carryover == nullptr || !job.carryover->exchange) &&
                        takes_networks(method, job.tuning().compile.representation);
  const std::optional<Restated> restated =
      restates ? restate(problem.model(), job.limits()) : std::nullopt;
  Workspace space(restated ? Problem(restated->model) : std::move(problem), job, job.limits());
  Result result = named_result(solve(space, {.lists = job.options().all}), space);
  if (restated) put_back(*restated, result);
  return result;
}

Result measure(const Model& model, const Strategy& strategy, const Job& job) {
  Workspace space(Problem(model, job.limits()), job, job.limits());
  return named_result(score(space, strategy, {}, false), space);
}

bool has_hidden_rivals(const Model& model, const Strategy& strategy, const Job& job) {
  Workspace space(Problem(model, job.limits()), job, job.limits());
  const Model& simple = space.problem().model();
  if (!simple.objective) return false;
  const Audit audit = score(space, strategy, {}, false).audit.value();
  const Auditor& auditor = space.auditor();
  const long double size = size_of(*simple.objective, Negations::subtract, audit);
  return !stake_of(simple, audit, auditor).is_resolved(size) ||
         gains_by_centring(simple, audit, auditor, size) || may_underflow(simple, audit, auditor);
}

}  // namespace oddsmith
