#include "api/papers/diagram.hpp"

#include <algorithm>

#include "api/evidence.hpp"
#include "api/searching.hpp"
#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"

namespace oddsmith {
namespace {

/// By level, each node in each polarity that a root reaches.
std::vector<std::vector<bdd::Edge>> edges_by_level(const EventDiagram& diagram, Ticker& ticker) {
  const bdd::Manager& manager = *diagram.manager;
  std::vector<std::vector<bdd::Edge>> levels(manager.variable_count() + 1);
  std::vector<bool> seen(2 * std::size_t{manager.index_bound()});
  const auto reach = [&](bdd::Edge edge) {
    if (!seen[edge.bits]) levels[manager.level(edge)].push_back(edge);
    seen[edge.bits] = true;
  };
  for (const bdd::Bdd& root : diagram.roots) reach(root.edge());
  for (std::size_t level = 0; level < manager.variable_count(); ++level) {
    for (const bdd::Edge edge : levels[level]) {
      ticker.tick();
      reach(manager.low(edge));
      reach(manager.high(edge));
    }
  }
  return levels;
}

/// The last root is the evidence.
Obdd flatten(const EventDiagram& diagram, const Limits& limits) {
  const bdd::Manager& manager = *diagram.manager;
  Ticker ticker(limits);
  const std::vector<std::vector<bdd::Edge>> levels = edges_by_level(diagram, ticker);
  std::vector<Obdd::Index> index(2 * std::size_t{manager.index_bound()}, Obdd::false_leaf);
  index[bdd::true_edge.bits] = Obdd::true_leaf;
  Obdd obdd;
  for (std::size_t level = manager.variable_count(); level-- > 0;) {
    if (levels[level].empty()) continue;
    const auto begin = static_cast<Obdd::Index>(obdd.nodes.size());
    for (const bdd::Edge edge : levels[level]) {
      ticker.tick();
      index[edge.bits] = static_cast<Obdd::Index>(obdd.nodes.size());
      obdd.nodes.push_back({index[manager.low(edge).bits], index[manager.high(edge).bits]});
    }
    const Coin& coin = diagram.coins[manager.order()[level]];
    obdd.levels.push_back({begin, static_cast<Obdd::Index>(obdd.nodes.size()),
                           coin.decisions.empty() ? Obdd::no_decision : coin.decisions[0],
                           static_cast<double>(coin.odds[0].off),
                           static_cast<double>(coin.odds[0].on)});
  }
  for (const bdd::Bdd& root : diagram.roots) obdd.roots.push_back({index[root.edge().bits], 1});
  return obdd;
}

/// Returns the probability of the evidence.
double require_plain_evidence(const Task& task, const Compiled& compiled) {
  if (!compiled.evidence) return 1;
  const Location& where = task.model.evidence.at(0).where;
  if (compiled.evidence_has_decisions)
    throw Unfit("this method needs evidence that no decision affects; try --method auto", where);
  const Strategy any(task.model.formula.decisions().size());
  if (!event_chances(compiled, any)) throw inconsistent_evidence(task.loaded, any, task.job);
  const double chance = evidence_chance(compiled, any);
  if (chance < 1e-250)
    throw Unfit("the evidence is too unlikely for this method; try --method auto", where);
  return chance;
}

}  // namespace

Pipeline compile_pipeline(const Task& task, bool circuit) {
  if (circuit) {
    Prepared prepared = prepare(task);
    require_plain_evidence(task, prepared.compiled);
    return {std::move(prepared), std::nullopt};
  }
  const Limits& limits = task.job.limits();
  Goal goal = make_goal(task.model, task.negations);
  const GeneralProblem problem(task.model, goal.events, limits);
  const EventDiagram diagram = compile_diagram(problem, task.job.tuning().compile, limits);
  Compiled compiled = lower(diagram, limits);
  record_structure(problem, compiled);
  const double evidence = require_plain_evidence(task, compiled);
  Obdd obdd = flatten(diagram, limits);
  obdd.roots.pop_back();
  for (Obdd::Root& root : obdd.roots) root.weight = 1 / evidence;
  return {{task.model, std::move(goal), std::move(compiled)}, std::move(obdd)};
}

}  // namespace oddsmith
