#include <memory>

#include "api/program.hpp"
#include "bindings.hpp"
#include "oddsmith/oddsmith.hpp"
#include "oddsmith/policy.hpp"
#include "report/json.hpp"
#include "report/policy/report.hpp"
#include "report/result_page.hpp"
#include "solve/conclude.hpp"

namespace oddsmith::python {
namespace {

Report program_report(Result found, const std::string& title) {
  const auto result = std::make_shared<const Result>(std::move(found));
  return {[=] { return report::result_json(*result); },
          [=] { return report::result_table(*result); },
          [=] { return report::result_html(*result, title); }};
}

Report policy_report(const Source& model, const Call& call) {
  const auto result = std::make_shared<const PolicyResult>(solve_policy(model, call));
  return {[=] { return report::policy_json(*result); },
          [=] { return report::policy_table(*result); },
          [result, name = model.name] { return report::policy_page(*result, name); }};
}

Report influence_report(const Source& diagram, std::vector<std::pair<std::string, double>> require,
                        bool no_forgetting, const Call& call) {
  const auto result = std::make_shared<const InfluenceResult>(
      solve_influence({diagram, std::move(require), no_forgetting}, call));
  return {[=] { return report::influence_json(*result); },
          [=] { return report::influence_table(*result); },
          [result, name = diagram.name] { return report::influence_page(*result, name); }};
}

/// For a result that Python puts together from several searches.
void bind_results(nb::module_& core) {
  nb::enum_<Status>(core, "Status")
      .value("optimal", Status::optimal)
      .value("feasible", Status::feasible)
      .value("infeasible", Status::infeasible)
      .value("unknown", Status::unknown);
  using Number = std::optional<double>;
  nb::class_<QueryResult>(core, "Query").def(nb::init<std::string, double>());
  nb::class_<ConstraintResult>(core, "Constraint")
      .def(nb::init<std::string, double, Number, Number, bool>(), nb::arg("name"), nb::arg("value"),
           nb::arg("lower").none(), nb::arg("upper").none(), nb::arg("met"));
  nb::class_<Result>(core, "Draft")
      .def(nb::init<>())
      .def_rw("status", &Result::status)
      .def_rw("objective", &Result::objective)
      .def_rw("bound", &Result::bound)
      .def_rw("strategy", &Result::strategy)
      .def_rw("queries", &Result::queries)
      .def_rw("constraints", &Result::constraints)
      .def_rw("method", &Result::method)
      .def_rw("reason", &Result::reason)
      .def_rw("stopped", &Result::stopped)
      .def_rw("gap", &Result::gap)
      .def("report", [](Result result, const std::string& title, double seconds) {
        if (result.bound && result.objective)
          result.gap = relative_gap(*result.bound, *result.objective);
        result.stats.seconds = seconds;
        return program_report(std::move(result), title);
      });
  core.def("gap", &relative_gap);
}

}  // namespace

void bind_programs(nb::module_& core) {
  bind_results(core);
  core.def(
      "solve",
      [](const Source& program, const Call& call) {
        return program_report(solve(program, call), program.name);
      },
      Unlocked());
  core.def(
      "evaluate",
      [](const Source& program, const Source& strategy, const Call& call) {
        return program_report(evaluate(program, strategy, call), program.name);
      },
      Unlocked());
  core.def("policy", &policy_report, Unlocked());
  core.def("influence", &influence_report, Unlocked());
  core.def("is_graphical", &is_graphical_model);

  nb::class_<Changes>(core, "Changes")
      .def(nb::init<std::map<std::string, double>, std::map<std::string, bool>,
                    std::map<std::string, bool>>());
  nb::class_<SharedStrategy>(core, "SharedStrategy")
      .def_ro("objective", &SharedStrategy::objective)
      .def_ro("strategy", &SharedStrategy::strategy);
  nb::class_<Gradient>(core, "Gradient")
      .def_ro("value", &Gradient::value)
      .def_ro("probabilities", &Gradient::probabilities)
      .def_ro("decisions", &Gradient::decisions);
  nb::class_<Program>(core, "Program")
      .def("decisions", &Program::decisions)
      .def("probabilities", &Program::probabilities)
      .def("minimizes", &Program::minimizes)
      .def("objective_scale", &Program::objective_scale)
      .def("compilations", &Program::compilations)
      .def(
          "solve",
          [](Program& program, const Changes& changes, const std::optional<Exchange>& exchange,
             const Call& call) {
            return program_report(program.solve(changes, call, exchange.value_or(nullptr)),
                                  program.name());
          },
          nb::arg(), nb::arg().none(), nb::arg(), Unlocked())
      .def(
          "evaluate",
          [](Program& program, const Atoms& strategy, const Changes& changes, const Call& call) {
            return program_report(program.evaluate(strategy, changes, call), program.name());
          },
          Unlocked())
      .def(
          "differentiate",
          [](Program& program, const Atoms& strategy, const std::string& query,
             const Changes& changes,
             const Call& call) { return program.differentiate(strategy, query, changes, call); },
          Unlocked())
      .def(
          "has_hidden_rivals",
          [](Program& program, const Atoms& strategy, const Call& call) {
            return program.has_hidden_rivals(strategy, call);
          },
          Unlocked())
      .def(
          "flip_effects",
          [](Program& program, const Atoms& strategy, const Call& call) {
            return program.flip_effects(strategy, call);
          },
          Unlocked());
  core.def(
      "load", [](const Source& source, const Call& call) { return new Program(source, call); },
      Unlocked());
}

}  // namespace oddsmith::python
