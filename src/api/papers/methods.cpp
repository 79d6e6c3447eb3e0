#include "api/papers/methods.hpp"

#include <algorithm>
#include <array>

#include "api/papers/diagram.hpp"
#include "api/searching.hpp"
#include "methods/reference/mip/encode.hpp"
#include "methods/reference/mip/formats.hpp"
#include "methods/reference/mip/search.hpp"
#include "model/simplify.hpp"

namespace oddsmith {
namespace {

struct CpMethod {
  std::string_view name;
  std::string_view summary;
  cp::Encoding encoding;
  cp::Sweep sweep = cp::Sweep::full;
};

constexpr std::array cp_methods{
    CpMethod{"scmd-naive", "Gecode and the SCMD propagator, with one sweep for each decision",
             cp::Encoding::scmd, cp::Sweep::naive},
    CpMethod{"scmd-full", "likewise, with one sweep for all derivatives", cp::Encoding::scmd},
    CpMethod{"scmd-midway", "likewise, updating only what changes", cp::Encoding::scmd,
             cp::Sweep::midway},
    CpMethod{"scmd-partial", "likewise, and only between open decisions", cp::Encoding::scmd,
             cp::Sweep::partial},
    CpMethod{"cp-decomposition", "Gecode, with local constraints for the diagram's nodes",
             cp::Encoding::decomposition},
    CpMethod{"cp-decomposition-gac", "likewise, with a copy of the diagram for each decision",
             cp::Encoding::gac_decomposition},
};

Result run_cp(const CpMethod& method, const Task& task) {
  const bool circuit = method.encoding == cp::Encoding::scmd && wants_circuit(task.job.tuning());
  const Pipeline pipeline = compile_pipeline(task, circuit);
  const cp::Request request{task.model, pipeline.obdd ? &*pipeline.obdd : nullptr, method.encoding,
                            method.sweep, task.job.tuning().branch};
  const auto search = [&](SearchJob& job, const Collector& collector) {
    job.method = method.name;
    if (circuit && method.sweep > cp::Sweep::full) job.reason = "a circuit is always swept in full";
    cp::solve(job, request, collector);
  };
  return search_circuit(
      task, pipeline.prepared, [&](SearchJob& job) { search(job, {}); }, search);
}

mip::Program encode(const Pipeline& pipeline, const Limits& limits) {
  const auto& [model, goal, compiled] = pipeline.prepared;
  return mip::encode(mip::Equations(pipeline.obdd.value(), goal.decision_count, limits), goal,
                     compiled.shape != Shape::general, model.decision_names, limits);
}

Result run_mip(const Task& task) {
  const Limits& limits = task.job.limits();
  const mip::Solver solver(task.job.tuning().mip_solver);
  const Pipeline pipeline = compile_pipeline(task, false);
  return search_circuit(task, pipeline.prepared, [&](SearchJob& job) {
    job.method = "mip";
    job.reason = "solved by " + solver.name() + ", within its tolerances";
    mip::Program program = encode(pipeline, limits);
    // A solver that stops by its own clock reports a bound, and one that is interrupted does not.
    const double left = task.job.options().time_limit.value_or(1e9) - limits.elapsed();
    mip::search(job, std::move(program), solver, left - std::min(0.1 * left, 1.0));
  });
}

}  // namespace

void add_pipeline_methods(std::vector<Method>& table) {
  for (const CpMethod& method : cp_methods) {
    table.push_back({method.name, method.summary,
                     [&method](const Task& task) { return run_cp(method, task); }});
  }
  table.push_back({"mip", "HiGHS or CBC, on the diagram as an integer program", &run_mip});
}

std::optional<cp::Sweep> sweep_named(const std::string& method) {
  const auto* found = std::ranges::find(cp_methods, method, &CpMethod::name);
  if (found == cp_methods.end() || found->encoding != cp::Encoding::scmd) return std::nullopt;
  return found->sweep;
}

bool wants_circuit(const Tuning& tuning) {
  const Representation wanted = tuning.compile.representation;
  return wanted != Representation::automatic && wanted != Representation::bdd;
}

std::string export_program(const Model& model, ProgramFormat format, const Job& job) {
  const Model simple = simplify(model, job.limits());
  const Task task{model, simple, Negations::subtract, job};
  mip::Program program = encode(compile_pipeline(task, false), job.limits());
  if (model.minimize) {
    program.maximize = false;
    program.constant = -program.constant;
    for (mip::Term& term : program.objective) term.coefficient = -term.coefficient;
  }
  return (format == ProgramFormat::lp ? mip::lp_text : mip::mps_text)(program, job.limits());
}

}  // namespace oddsmith
