#include <nanobind/stl/tuple.h>

#include <algorithm>

#include "bindings.hpp"
#include "oddsmith/mdd.hpp"

namespace oddsmith::python {
namespace {

using namespace mdd;
using Columns = std::vector<std::pair<std::string, std::vector<std::string>>>;
using Transitions = std::vector<std::tuple<std::uint32_t, Value, std::uint32_t>>;

Relation named(const Mdd& diagram, const Columns& columns) {
  Relation relation{diagram};
  for (const auto& [name, words] : columns) relation.columns.push_back({name, words});
  return relation;
}

Columns columns(const Relation& relation) {
  Columns all;
  for (const auto& [name, words] : relation.columns) all.emplace_back(name, words);
  all.resize(relation.mdd.arity());
  return all;
}

Mdd automaton(std::size_t arity, const Transitions& transitions,
              const std::vector<std::uint32_t>& accepting, const Call& call) {
  Automaton machine{{}, 0, accepting};
  for (const auto& [from, value, to] : transitions)
    machine.transitions.push_back({from, value, to});
  const Context context(call);
  return determinise(from_automaton(arity, machine, context), context);
}

/// A state is a number, which Python gives to its own object.
Mdd states(const Domains& domains,
           const std::function<std::int64_t(std::int64_t, std::size_t, Value)>& step,
           const std::function<bool(std::int64_t)>& accepts, const Call& call) {
  const auto advance = [&](State& state, std::size_t position, Value value) {
    state[0] = step(state[0], position, value);
    return state[0] >= 0;
  };
  return from_states({domains, {0}, advance, [&](const State& last) { return accepts(last[0]); }},
                     Context(call));
}

/// The first tuples that come after a given one. It walks the layers itself, so as to resume.
std::vector<Tuple> tuples_after(const Mdd& diagram, Tuple tuple, std::size_t count) {
  std::vector<Tuple> found;
  if (diagram.empty()) return found;
  const std::size_t arity = diagram.arity();
  std::vector<std::span<const Arc>> left{diagram.layer(0).out(0)};  // The untried arcs, by layer.
  for (std::size_t at = 0; at < tuple.size(); ++at) {
    const auto arc = std::ranges::lower_bound(left[at], tuple[at], {}, &Arc::value);
    left[at] = {arc + 1, left[at].end()};
    if (at + 1 < arity) left.push_back(diagram.layer(at + 1).out(arc->target));
  }
  tuple.resize(arity);
  while (!left.empty() && found.size() < count) {
    if (left.back().empty()) {
      left.pop_back();
      continue;
    }
    const Arc arc = left.back().front();
    left.back() = left.back().subspan(1);
    tuple[left.size() - 1] = arc.value;
    if (left.size() == arity) {
      found.push_back(tuple);
    } else {
      left.push_back(diagram.layer(left.size()).out(arc.target));
    }
  }
  return found;
}

std::vector<Tuple> sample(const Mdd& diagram, std::size_t count, const Distribution& distribution,
                          const Call& call) {
  const Context context(call);
  Sampler sampler(diagram, distribution, call.seed, context);
  std::vector<Tuple> drawn;
  while (drawn.size() < count && !call.stopped) {
    std::optional<Tuple> tuple = sampler.draw(context);
    if (!tuple) break;
    drawn.push_back(std::move(*tuple));
  }
  return drawn;
}

void bind_building(nb::module_& core) {
  core.def(
      "from_table",
      [](std::size_t arity, const Tuple& cells, const Call& call) {
        return from_table(arity, cells, Context(call));
      },
      Unlocked());
  core.def("from_seed", &from_seed);
  core.def("from_automaton", &automaton, Unlocked());
  core.def("from_states", &states, Unlocked());
  core.def(
      "read_csv",
      [](const Source& source, std::optional<bool> header, const Call& call) {
        const Header first = !header ? Header::guess : *header ? Header::present : Header::absent;
        return read_csv(source, first, call.on_warning, Context(call));
      },
      nb::arg(), nb::arg().none(), nb::arg(), Unlocked());
  core.def(
      "load_relation",
      [](const std::string& path, const Call& call) {
        const Context context(call);
        Relation relation = load(path, context);
        relation.mdd = determinise(relation.mdd, context);
        return relation;
      },
      Unlocked());
}

void bind_queries(nb::class_<Mdd>& type) {
  type.def("arity", &Mdd::arity)
      .def("nodes", &Mdd::node_count)
      .def("arcs", &Mdd::arc_count)
      .def("width", &Mdd::width)
      .def("domains", &Mdd::domains)
      .def("contains", [](const Mdd& mdd, const Tuple& tuple) { return mdd.contains(tuple); })
      .def("tuples_after", &tuples_after, Unlocked())
      .def("sample", &sample, Unlocked())
      .def(
          "count", [](const Mdd& mdd, const Call& call) { return count(mdd, Context(call)); },
          Unlocked())
      .def(
          "cheapest",
          [](const Mdd& mdd, const std::vector<std::map<Value, double>>& costs, const Call& call) {
            const auto cost = [&](std::size_t at, Value value) { return costs.at(at).at(value); };
            const std::optional<Path> path = cheapest(mdd, cost, Context(call));
            return path ? std::optional(std::pair(path->tuple, path->cost)) : std::nullopt;
          },
          Unlocked())
      .def(
          "relax",
          [](const Mdd& mdd, std::size_t width, const Call& call) {
            return relax(mdd, {.width = width}, Context(call));
          },
          Unlocked())
      .def("concatenate", &concatenate);
}

}  // namespace

void bind_diagrams(nb::module_& core) {
  nb::class_<Independent>(core, "Independent").def(nb::init<std::vector<Pmf>>());
  nb::class_<MarkovChain>(core, "MarkovChain").def(nb::init<Pmf, std::map<Value, Pmf>>());
  nb::class_<Uniform>(core, "Uniform").def(nb::init<>());
  nb::enum_<Operation>(core, "Operation")
      .value("intersection", Operation::intersection)
      .value("union", Operation::set_union)
      .value("difference", Operation::difference)
      .value("symmetric_difference", Operation::symmetric_difference);
  nb::class_<Mdd> type(core, "Mdd");
  bind_queries(type);
  nb::class_<Relation>(core, "Relation")
      .def_ro("mdd", &Relation::mdd)
      .def("columns", &columns)
      .def(
          "apply",
          [](Relation a, Operation operation, Relation b, const Call& call) {
            const Context context(call);
            align(a, b, context);
            return Relation{apply(operation, a.mdd, b.mdd, context), a.columns};
          },
          Unlocked())
      .def(
          "save",
          [](const Relation& relation, const std::string& path, const Call& call) {
            save(relation, path, Context(call));
          },
          Unlocked())
      .def(
          "dot",
          [](const Relation& relation, const Call& call) {
            return to_dot(relation, Context(call));
          },
          Unlocked());
  core.def("named", &named);
  bind_building(core);
}

}  // namespace oddsmith::python
