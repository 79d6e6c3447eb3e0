#include "api/mine.hpp"

#include <algorithm>

#include "api/papers/diagram.hpp"
#include "api/papers/methods.hpp"
#include "api/precision/resolve.hpp"
#include "api/searching.hpp"
#include "model/simplify.hpp"
#include "support/error.hpp"

namespace oddsmith {

Result mine(const Model& model, const Itemsets& itemsets, const Job& job) {
  const std::string& method = job.options().method;
  const std::optional<cp::Sweep> sweep = sweep_named(method);
  if (!sweep && method != "auto")
    throw usage_error("itemsets are mined by auto or an scmd-* method, not by '" + method + "'");
  Model simple = simplify(model, job.limits());
  add_probes(simple);
  const Task task{model, simple, Negations::subtract, job};
  const Pipeline pipeline =
      compile_pipeline(task, sweep ? wants_circuit(job.tuning())
                                   : job.tuning().compile.representation != Representation::bdd);

  const std::size_t items = pipeline.prepared.goal.decision_count;
  const std::size_t transactions = itemsets.transactions.size();
  job.limits().reserve(items * (transactions / 8));
  const cp::Request request{simple,
                            pipeline.obdd ? &*pipeline.obdd : nullptr,
                            cp::Encoding::scmd,
                            sweep.value_or(cp::Sweep::full),
                            job.tuning().branch,
                            std::make_shared<const cp::Covers>(itemsets.transactions, items),
                            static_cast<int>(std::min(itemsets.min_support, transactions + 1))};
  Result result =
      list_strategies(task, pipeline.prepared, [&](SearchJob& search, const Collector& collector) {
        search.method = sweep ? method : "scmd-full";
        cp::solve(search, request, collector);
      });
  Auditor auditor(simple, job);
  audit_list(simple, auditor, result);
  result.queries.resize(std::min(result.queries.size(), model.queries.size()));
  result.stats.seconds = job.limits().elapsed();
  return result;
}

}  // namespace oddsmith
