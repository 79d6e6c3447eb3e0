#include <memory>

#include "api/network.hpp"
#include "api/program.hpp"
#include "bindings.hpp"
#include "read/problem/places.hpp"
#include "report/network/report.hpp"

namespace oddsmith::python {
namespace {

struct NetworkReport : Report {
  std::shared_ptr<const NetworkResult> result;
  bool has_coordinates;
};

/// The report holds the result and its picture, and needs neither the input nor the solver again.
NetworkReport network_report(const NetworkCase& given, const Job& job, const Result* found) {
  const auto picture = std::make_shared<Picture>();
  picture->compares = given.curve;
  const auto result =
      std::make_shared<NetworkResult>(solve_network(given, job, picture.get(), found));
  place_plan(given.graph, *result);
  const NetworkTask task = given.task;
  return {{[=] { return report::network_json(*result, task); },
           [=] { return report::network_table(*result, task); },
           [=] { return report::network_html(*result, task, *picture); }},
          result,
          has_coordinates(given.graph)};
}

/// For `distributed.solve`, which searches between the reading and the report.
void bind_parts(nb::module_& core) {
  nb::class_<NetworkCase>(core, "NetworkCase")
      .def("pack", &pack, Unlocked())
      .def(
          "report",
          [](const NetworkCase& given, const Result* found, const Call& call) {
            return within_memory([&] { return network_report(given, Job(call), found); });
          },
          nb::arg().none(), nb::arg(), Unlocked());
  core.def(
      "read_network",
      [](NetworkTask task, const NetworkProblem& asked, const Call& call) {
        return within_memory([&] { return new NetworkCase(task, asked, Job(call)); });
      },
      Unlocked());
  core.def(
      "unpack",
      [](const PackedNetwork& packed, const Call& call) {
        return new Program(unpack(packed, call));
      },
      Unlocked());
}

}  // namespace

void bind_networks(nb::module_& core) {
  nb::enum_<NetworkTask>(core, "NetworkTask")
      .value("spread", NetworkTask::spread)
      .value("reinforce", NetworkTask::reinforce)
      .value("sparsify", NetworkTask::sparsify)
      .value("mine", NetworkTask::mine)
      .value("reliability", NetworkTask::reliability)
      .value("block", NetworkTask::block);
  nb::class_<NetworkReport, Report>(core, "NetworkReport")
      .def("plan", [](const NetworkReport& own) { return report::plan_rows(*own.result); })
      .def("geojson", [](const NetworkReport& own) {
        return own.has_coordinates ? report::network_geojson(*own.result) : "";
      });
  nb::class_<Scenario>(core, "Scenario").def(nb::init<std::string, double>());
  nb::class_<Requirement>(core, "Requirement").def(nb::init<Names, double, bool>());
  using Attributes = decltype(Graph::node_attributes);
  nb::class_<Graph>(core, "Graph")
      .def(nb::init<Atoms, decltype(Graph::edges), std::optional<bool>, Attributes, Attributes,
                    std::string>(),
           nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
  nb::class_<NetworkInput>(core, "NetworkInput")
      .def_rw("network", &NetworkInput::network)
      .def_rw("format", &NetworkInput::format)
      .def_rw("sheet", &NetworkInput::sheet)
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
      .def_rw("node_probability", &NetworkProblem::node_probability)
      .def_rw("node_reinforced", &NetworkProblem::node_reinforced)
      .def_rw("node_cost", &NetworkProblem::node_cost)
      .def_rw("scenarios", &NetworkProblem::scenarios)
      .def_rw("scenarios_file", &NetworkProblem::scenarios_file)
      .def_rw("upgrades", &NetworkProblem::upgrades)
      .def_rw("requirements", &NetworkProblem::requirements)
      .def_rw("cvar", &NetworkProblem::cvar)
      .def_rw("importance", &NetworkProblem::importance)
      .def_rw("terminals", &NetworkProblem::terminals)
      .def_rw("removes_edges", &NetworkProblem::removes_edges)
      .def_rw("adoption", &NetworkProblem::adoption)
      .def_rw("linear_threshold", &NetworkProblem::linear_threshold)
      .def_rw("sources", &NetworkProblem::sources)
      .def_rw("reinforced", &NetworkProblem::reinforced)
      .def_rw("pairs", &NetworkProblem::pairs)
      .def_rw("transactions", &NetworkProblem::transactions)
      .def_rw("min_support", &NetworkProblem::min_support)
      .def_rw("threshold", &NetworkProblem::threshold);
  core.def(
      "network",
      [](NetworkTask task, const NetworkProblem& asked, const Call& call) {
        return within_memory([&] {
          const Job job(call);
          return network_report(NetworkCase(task, asked, job), job, nullptr);
        });
      },
      Unlocked());
  bind_parts(core);
}

}  // namespace oddsmith::python
