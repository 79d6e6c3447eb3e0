#include <memory>

#include "api/network/run.hpp"
#include "bindings.hpp"
#include "report/network/page.hpp"
#include "report/network/text.hpp"

namespace oddsmith::python {
namespace {

/// The picture comes from scoring the plan that was found, so the search is not repeated.
std::string network_page(NetworkTask task, NetworkProblem problem, NetworkResult result,
                         const Call& call) {
  Picture picture;
  if (task == NetworkTask::mine) {
    static_cast<void>(run_network(task, problem, call, &picture));
    return report::network_html(result, task, picture);
  }
  const bool restricted = problem.force.index() != 0 || problem.forbid.index() != 0;
  NameRows plan;
  for (const Pick& pick : result.plan) {
    plan.push_back(pick.nodes);
    if (pick.nodes.size() == 2) plan.back().push_back(std::to_string(pick.row));
  }
  picture.is_of_earlier_result = true;
  if (problem.input.names.empty()) problem.input.names = "id";
  problem.strategy = std::move(plan);
  problem.force = problem.forbid = {};
  problem.at_least.reset();
  problem.curve = false;
  NetworkResult scored = run_network(task, problem, call, &picture);
  if (restricted) picture.rivals.clear();
  if (!restricted && result.curve.empty()) result.curve = std::move(scored.curve);
  return report::network_html(result, task, picture);
}

Report network_report(NetworkTask task, const NetworkProblem& asked, const Call& call) {
  const auto result = std::make_shared<const NetworkResult>(run_network(task, asked, call));
  return {[=] { return report::network_json(*result, task); },
          [=] { return report::network_table(*result, task); },
          [=](const Call& later) { return network_page(task, asked, *result, later); }};
}

}  // namespace

void bind_networks(nb::module_& core) {
  nb::enum_<NetworkTask>(core, "NetworkTask")
      .value("spread", NetworkTask::spread)
      .value("reinforce", NetworkTask::reinforce)
      .value("sparsify", NetworkTask::sparsify)
      .value("mine", NetworkTask::mine);
  using Attributes = decltype(Graph::node_attributes);
  nb::class_<Graph>(core, "Graph")
      .def(nb::init<Atoms, decltype(Graph::edges), std::optional<bool>, Attributes, Attributes>(),
           nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  nb::class_<NetworkInput>(core, "NetworkInput")
      .def_rw("network", &NetworkInput::network)
      .def_rw("format", &NetworkInput::format)
      .def_rw("from_column", &NetworkInput::from_column)
      .def_rw("to_column", &NetworkInput::to_column)
      .def_rw("header", &NetworkInput::header)
      .def_rw("decimal", &NetworkInput::decimal)
      .def_rw("directed", &NetworkInput::directed)
      .def_rw("parallel", &NetworkInput::parallel)
      .def_rw("nodes_file", &NetworkInput::nodes_file)
      .def_rw("id_column", &NetworkInput::id_column)
      .def_rw("add_nodes", &NetworkInput::add_nodes)
      .def_rw("edges_file", &NetworkInput::edges_file)
      .def_rw("names", &NetworkInput::names)
      .def_rw("ignore", &NetworkInput::ignore)
      .def_rw("without", &NetworkInput::without);
  nb::class_<NetworkProblem>(core, "NetworkProblem")
      .def(nb::init<>())
      .def_rw("input", &NetworkProblem::input)
      .def_rw("probability", &NetworkProblem::probability)
      .def_rw("budget", &NetworkProblem::budget)
      .def_rw("cost", &NetworkProblem::cost)
      .def_rw("targets", &NetworkProblem::targets)
      .def_rw("weight", &NetworkProblem::weight)
      .def_rw("clamp_weights", &NetworkProblem::clamp_weights)
      .def_rw("force", &NetworkProblem::force)
      .def_rw("forbid", &NetworkProblem::forbid)
      .def_rw("strategy", &NetworkProblem::strategy)
      .def_rw("at_least", &NetworkProblem::at_least)
      .def_rw("curve", &NetworkProblem::curve)
      .def_rw("adoption", &NetworkProblem::adoption)
      .def_rw("linear_threshold", &NetworkProblem::linear_threshold)
      .def_rw("sources", &NetworkProblem::sources)
      .def_rw("reinforced", &NetworkProblem::reinforced)
      .def_rw("pairs", &NetworkProblem::pairs)
      .def_rw("transactions", &NetworkProblem::transactions)
      .def_rw("min_support", &NetworkProblem::min_support)
      .def_rw("threshold", &NetworkProblem::threshold);
  core.def("network", &network_report, Unlocked());
}

}  // namespace oddsmith::python
