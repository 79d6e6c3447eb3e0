#include "methods/elimination/likeliest.hpp"

#include <bit>
#include <map>

#include "compile/compile.hpp"
#include "compile/factors/factors.hpp"
#include "methods/inference/worlds.hpp"
#include "model/simplify.hpp"
#include "solve/infer/infer.hpp"

namespace oddsmith::inference {
namespace {

using elimination::Assignment;

/// With the tables beyond this, a binary diagram is given a try first.
constexpr double entries_worth_a_diagram = 1e7;
constexpr double work_of_a_diagram = 1e9;
constexpr double share_for_a_diagram = 0.85;
constexpr double work_of_climbs = 1e9;

template <class Find, class Holds>
Case search_case(Wide settled, std::size_t events, const Job& job, Find find, Holds holds) {
  elimination::Likeliest best(unlimited);
  const Stop stop = attempt([&] { find(best); });
  if (!best.best() && stop != Stop::none) throw LimitReached(stop);
  Case found;
  Likeliest& summary = found.summary;
  summary.status = !best.best()     ? Status::infeasible
                   : best.settled() ? Status::optimal
                                    : Status::feasible;
  if (!best.best()) return found;
  summary.log10_probability = best.value() / std::log(10.0) + settled.log10();
  summary.bound = best.bound() / std::log(10.0) + settled.log10();
  if (!best.settled()) summary.stopped = stop_name(stop);
  summary.seconds = job.limits().elapsed();
  for (std::size_t event = 0; event < events; ++event)
    found.holds.push_back(holds(*best.best(), event));
  return found;
}

/// Where the events of a unit do not tell all its values apart, they move to a coarser one.
void coarsen(BeliefNetwork& network) {
  std::map<std::uint32_t, std::vector<BeliefNetwork::Event*>> by_unit;
  for (BeliefNetwork::Event& event : network.events) by_unit[event.unit].push_back(&event);
  for (const auto& [unit, events] : by_unit) {
    std::vector<std::vector<std::size_t>> signs(network.units[unit].values);
    for (std::size_t index = 0; index < events.size(); ++index) {
      for (const std::uint32_t value : events[index]->values) signs[value].push_back(index);
    }
    std::map<std::vector<std::size_t>, std::uint32_t> classes;
    for (const std::vector<std::size_t>& sign : signs) classes.emplace(sign, classes.size());
    if (classes.size() == signs.size()) continue;
    const auto coarse = static_cast<std::uint32_t>(network.units.size());
    network.units.push_back({static_cast<std::uint32_t>(classes.size())});
    BeliefNetwork::Table table{{coarse, unit},
                               std::vector<Probability>(classes.size() * signs.size())};
    for (std::size_t value = 0; value < signs.size(); ++value)
      table.entries[classes.at(signs[value]) + value * classes.size()] = 1;
    network.tables.push_back(std::move(table));
    for (BeliefNetwork::Event* event : events) *event = {coarse, {}};
    for (const auto& [sign, value] : classes) {
      for (const std::size_t index : sign) events[index]->values.push_back(value);
    }
    for (BeliefNetwork::Event* event : events) std::ranges::sort(event->values);
  }
}

Case case_by_tables(BeliefNetwork network, bool is_whole, Wide settled, const Job& job) {
  if (!is_whole) coarsen(network);
  network = reduced(std::move(network), job.limits());
  std::vector<bool> is_chosen(network.units.size(), is_whole);
  for (const BeliefNetwork::Event& event : network.events) is_chosen[event.unit] = true;
  return search_case(
      settled, network.events.size(), job,
      [&](elimination::Likeliest& best) {
        elimination::find_likeliest(network, is_chosen,
                                    static_cast<double>(job.tuning().search.first_entries),
                                    job.options().seed, best, job.limits());
      },
      [&](const Assignment& world, std::size_t event) {
        return network.events[event].holds_in(world);
      });
}

/// A program in which each query is a decision. A variable whose outcomes are all queries gives way
/// to those decisions, and any other query has the evidence that it agrees with its own.
class DecidedProgram {
 public:
  explicit DecidedProgram(const Model& from) : from_(from.formula) {
    model.name = from.name;
    model.origins = from.origins;
    model.evidence = from.evidence;
    std::vector<bool> is_query(from_.size());
    for (const NamedEvent& query : from.queries) is_query[query.event.node()] = true;
    std::vector<Formula::Variable> given_way;
    for (NodeId node = 1; node < from_.size(); node = to_.size()) {
      if (from_.kind(node) != Formula::Kind::outcome) {
        to_.add_atom(from_.origin(node), from_.recursive(node));
        for (const std::span<const Literal> body : from_.rules(node)) to_.add_rule(node, body);
        continue;
      }
      const Formula::Variable& variable = from_.variables()[from_.variable_of(node)];
      const auto first = is_query.begin() + node;
      if (std::count(first, first + variable.count, true) < variable.count) {
        to_.copy_variable(from_, variable);
        continue;
      }
      for (NodeId each = node; each < node + variable.count; ++each)
        decide(variable.count == 1 ? from_.odds(each) : Odds{from_.probability(each), 1});
      if (variable.count > 1) given_way.push_back(variable);
    }
    for (const Formula::Variable& variable : given_way) require_one_of(variable);
    for (const NamedEvent& query : from.queries) answers.push_back(decision_for(query.event));
    model.decision_names.resize(odds.size());
  }

  Model model;
  std::vector<Odds> odds;  ///< By decision.
  std::vector<std::pair<std::uint32_t, bool>>
      answers;  ///< By query: a decision, and its value where that holds.

 private:
  Literal decide(Odds own) {
    odds.push_back(own);
    return Literal(to_.add_decision(0));
  }

  Literal either(std::initializer_list<std::vector<Literal>> bodies) {
    const NodeId atom = to_.add_atom(0);
    for (const std::vector<Literal>& body : bodies) to_.add_rule(atom, body);
    return Literal(atom);
  }

  void require_one_of(const Formula::Variable& variable) {
    Literal any = decide({from_.leftover(variable), 1});
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
      model.evidence.push_back({"", ~either({{any, Literal(node)}}), {}});
      any = either({{any}, {Literal(node)}});
    }
    model.evidence.push_back({"", any, {}});
  }

  std::pair<std::uint32_t, bool> decision_for(Literal query) {
    if (to_.kind(query.node()) == Formula::Kind::decision)
      return {to_.decision_of(query.node()), !query.negated()};
    const Literal own = decide({1, 1});
    model.evidence.push_back({"", either({{own, query}, {~own, ~query}}), {}});
    return {to_.decision_of(own.node()), true};
  }

  const Formula& from_;
  Formula& to_ = model.formula;
};

Case case_by_diagram(const Model& written, const Job& job, double work,
                     double seconds = unlimited) {
  const Model simple = simplify(written, job.limits());
  const DecidedProgram program(simple);
  CompileSettings settings = job.tuning().compile;
  settings.representation = Representation::bdd;
  const Limits slice(job.limits(), seconds, work);
  const Compiled compiled =
      *compile(Problem(simplify(program.model, slice), std::vector<Literal>()), settings, slice);
  return search_case(
      simple.settled_evidence, simple.queries.size(), job,
      [&](elimination::Likeliest& best) {
        elimination::find_likeliest(compiled, program.odds, best, job.limits());
      },
      [&](const Assignment& strategy, std::size_t query) {
        return (strategy[program.answers[query].first] == 1) == program.answers[query].second;
      });
}

/// The best of many random worlds, each made likelier outcome by outcome.
void climb_from_samples(const Model& model, const Job& job, elimination::Likeliest& best) {
  Worlds worlds(model, job.options().seed, job.limits());
  best.tighten(worlds.greatest_log_chance());
  const auto offer = [&](std::uint64_t kept) {
    for (; kept != 0; kept &= kept - 1) {
      const int world = std::countr_zero(kept);
      Assignment holds;
      for (const NamedEvent& query : model.queries)
        holds.push_back(worlds.holds(query.event) >> world & 1U);
      elimination::offer(best, holds, worlds.log_chance(world));
    }
  };
  const auto variables = static_cast<double>(model.formula.variables().size());
  for (double work = work_of_climbs; work > 0 && !best.settled(); work -= worlds.work()) {
    const std::uint64_t kept = worlds.draw();
    if (kept == 0) continue;
    if (!best.best()) offer(kept);
    worlds.climb(kept);
    offer(kept);
    work -= variables * worlds.work();
  }
}

/// For a whole world, where the diagram may be out of reach.
Case case_by_diagram_or_samples(const Model& model, const Model& simple, const Job& job) {
  std::optional<Refusable<Case>> exact;
  const Stop stop = attempt([&] {
    const double seconds = share_for_a_diagram * job.limits().seconds_left();
    exact = refusable([&] { return case_by_diagram(model, job, unlimited, seconds); });
  });
  if (exact && *exact) return **exact;
  return search_case(
      simple.settled_evidence, simple.queries.size(), job,
      [&](elimination::Likeliest& best) {
        climb_from_samples(simple, job, best);
        if (exact && !best.best()) throw exact->refusal();
        throw LimitReached(exact ? Stop::diagram : stop);
      },
      [](const Assignment& holds, std::size_t query) { return holds[query] == 1; });
}

}  // namespace

Case likeliest_case(BeliefNetwork network, bool is_whole, const Job& job) {
  return case_by_tables(std::move(network), is_whole, Wide(1), job);
}

Case likeliest_case(const Model& model, bool is_whole, const Job& job) {
  const Model spelled = simplify(model, job.limits(), Atoms::kept);
  const bool wants_diagram = job.tuning().compile.representation == Representation::bdd;
  std::optional<BeliefNetwork> network =
      wants_diagram ? std::nullopt : query_tables(spelled, job.limits());
  if (!network && is_whole && !wants_diagram)
    return case_by_diagram_or_samples(model, spelled, job);
  if (!network) return case_by_diagram(model, job, unlimited);
  if (is_whole && plan_elimination(*network, job.options().seed, job.limits(), 0).table_entries >
                      entries_worth_a_diagram) {
    std::optional<Refusable<Case>> found;
    attempt(
        [&] { found = refusable([&] { return case_by_diagram(model, job, work_of_a_diagram); }); });
    if (found && *found) return **found;
  }
  return case_by_tables(*std::move(network), is_whole, spelled.settled_evidence, job);
}

}  // namespace oddsmith::inference
