#include "api/optimise.hpp"

#include <algorithm>

#include "api/evidence.hpp"
#include "api/methods.hpp"
#include "api/precision/centring.hpp"
#include "api/precision/resolve.hpp"
#include "model/simplify.hpp"

namespace oddsmith {
namespace {

Model simplified_with_probes(const Model& model, const Job& job) {
  Model simple = simplify(model, job.limits());
  add_probes(simple);
  return simple;
}

Result without_probes(Result result, const Model& model, const Job& job) {
  result.queries.resize(std::min(result.queries.size(), model.queries.size()));
  result.stats.seconds = job.limits().elapsed();
  return result;
}

}  // namespace

Result optimise(const Model& model, const Job& job) {
  const Model simple = simplified_with_probes(model, job);
  Result result = find_method(job.options().method).run({model, simple, Negations::subtract, job});
  Auditor auditor(simple, job);
  resolve(simple, auditor, job, result);
  return without_probes(std::move(result), model, job);
}

Result measure(const Model& model, const Strategy& strategy, const Job& job) {
  const Model simple = simplified_with_probes(model, job);
  std::optional<Audit> audit = Auditor(simple, job).audit(strategy);
  if (!audit) throw inconsistent_evidence(model, strategy, job);
  warn_if_blurred(simple, *audit, job);
  audit->description.method = "evaluate";
  return without_probes(std::move(audit->description), model, job);
}

bool has_hidden_rivals(const Model& model, const Strategy& strategy, const Job& job) {
  const Model simple = simplified_with_probes(model, job);
  Auditor auditor(simple, job);
  const std::optional<Audit> audit = auditor.audit(strategy);
  if (!audit || !simple.objective) return false;
  const long double size = size_of(*simple.objective, Negations::subtract, *audit);
  return !stake_of(simple, *audit, auditor).is_resolved(size) ||
         gains_by_centring(simple, *audit, auditor, size) || may_underflow(simple, *audit, auditor);
}

}  // namespace oddsmith
