#include "solve/run.hpp"

#include "methods/search.hpp"
#include "solve/conclude.hpp"
#include "solve/solve.hpp"

namespace oddsmith {

Run::Run(Workspace& its_space, const Slice& its_slice)
    : space(its_space),
      slice(its_slice),
      limits(space.limits, slice.seconds),
      until_pause(limits, unlimited),
      trader(problem(), space.job),
      incumbent(problem().goal().objective,
                [this, reporter = Reporter(space.job)](const Incumbent& now) mutable {
                  trader.trade(incumbent);
                  if (now.certain_bound() < pause_above) until_pause.allow(unlimited);
                  reporter.report(now, problem().sign(), 0, baseline);
                  if (gap && now.best() && !now.settled() && !collector && present_gap() <= *gap)
                    limits.end(Stop::gap);
                }) {}

SearchJob& Run::use(const SharedCircuit& circuit) {
  const Compiled& compiled = circuit->compiled();
  const Strategy nothing(problem().goal().decision_count);
  if (compiled.evidence && !compiled.evidence_has_decisions && !circuit->chances(nothing))
    throw inconsistent_evidence(problem().written(), nothing, space.job);
  evaluator = circuit;
  epilogue = {};
  check_proof = {};
  SearchJob& search =
      job.emplace(SearchJob{compiled, problem().goal(), space.context(limits), incumbent});
  trader.trade(incumbent);
  if (collector) return search;
  offer_if_feasible(search, nothing);
  for (const Strategy& start : starts) offer_if_feasible(search, start);
  return search;
}

Refusable<SearchJob*> Run::on_circuit() {
  if (job) return &*job;
  const Refusable<SharedCircuit> circuit = space.circuit(tuning().compile, limits);
  if (!circuit) return circuit.refusal();
  return &use(*circuit);
}

double Run::present_gap() const {
  const double bound = std::max(incumbent.bound(), incumbent.value());
  return baseline ? gain_gap(bound - *baseline, incumbent.value() - *baseline)
                  : relative_gap(bound, incumbent.value());
}

void Run::announce(std::string_view name, std::string_view why) {
  method = name;
  reason = space.job.options().method == "auto" ? why : "";
}

void Run::add_reason(std::string_view more) {
  reason.append(reason.empty() ? "" : "; ").append(more);
}

}  // namespace oddsmith
