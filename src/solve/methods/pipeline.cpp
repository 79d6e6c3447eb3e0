#include "solve/methods/pipeline.hpp"

#include <array>

#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "methods/reference/mip/equations.hpp"
#include "methods/reference/mip/solver.hpp"
#include "solve/methods/methods.hpp"
#include "solve/solve.hpp"
#include "support/error.hpp"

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

/// The probability of the evidence.
Refusable<double> plain_evidence(const Workspace& space, const Compiled& compiled) {
  if (!compiled.evidence) return 1;
  const Location& where = space.problem().model().evidence.at(0).where;
  if (compiled.evidence_has_decisions)
    return Refusal("this method needs evidence that no decision affects", where,
                   "try " FLAG("--method auto"));
  const Strategy any(space.problem().goal().decision_count);
  if (!event_chances(compiled, any))
    throw inconsistent_evidence(space.problem().written(), any, space.job);
  const double chance = evidence_chance(compiled, any);
  if (chance >= 1e-250) return chance;
  return Refusal("the evidence is too unlikely for this method", where,
                 "try " FLAG("--method auto"));
}

Refusable<SharedCircuit> lowered_diagram(Workspace& space, std::optional<Obdd>& obdd,
                                         const Limits& limits) {
  const Problem& program = space.problem().program(limits);
  const GeneralProblem rules(program.model(), program.goal().events, limits);
  const Refusable<EventDiagram> diagram =
      compile_diagram(rules, space.job.tuning().compile, limits);
  if (!diagram) return diagram.refusal();
  const auto compiled = std::make_shared<Compiled>(lower(*diagram, limits));
  record_structure(rules, *compiled);
  obdd = flatten(*diagram, limits);
  return std::make_shared<CircuitEvaluator>(compiled, space);
}

struct CpMethod {
  std::string_view name;
  cp::Encoding encoding;
  cp::Sweep sweep = cp::Sweep::full;
};

constexpr std::array cp_methods{
    CpMethod{"scmd-naive", cp::Encoding::scmd, cp::Sweep::naive},
    CpMethod{"scmd-full", cp::Encoding::scmd},
    CpMethod{"scmd-midway", cp::Encoding::scmd, cp::Sweep::midway},
    CpMethod{"scmd-partial", cp::Encoding::scmd, cp::Sweep::partial},
    CpMethod{"cp-decomposition", cp::Encoding::decomposition},
    CpMethod{"cp-decomposition-gac", cp::Encoding::gac_decomposition},
};

Refusable<Search> fit_gecode(Run& run, std::string_view name, bool circuit,
                             const std::shared_ptr<const cp::Covers>& covers = {},
                             int min_support = 0) {
  const CpMethod& method = *std::ranges::find(cp_methods, name, &CpMethod::name);
  circuit &= method.encoding == cp::Encoding::scmd;
  Refusable<Pipeline> compiled = compile_pipeline(run.space, circuit, run.limits);
  if (!compiled) return compiled.refusal();
  const auto pipeline = std::make_shared<const Pipeline>(*std::move(compiled));
  SearchJob& job = run.use(pipeline->circuit);
  run.announce(name);
  if (circuit && method.sweep > cp::Sweep::full)
    run.add_reason("a circuit is always swept in full");
  return in_one_go([=, &run, &job] {
    cp::solve(job,
              {run.problem(), pipeline->obdd ? &*pipeline->obdd : nullptr, method.encoding,
               method.sweep, run.tuning().branch, covers, min_support},
              run.collector);
  });
}

}  // namespace

Refusable<Pipeline> compile_pipeline(Workspace& space, bool circuit, const Limits& limits) {
  std::optional<Obdd> obdd;
  const Refusable<SharedCircuit> made = circuit ? space.circuit(space.job.tuning().compile, limits)
                                                : lowered_diagram(space, obdd, limits);
  if (!made) return made.refusal();
  const Refusable<double> evidence = plain_evidence(space, (*made)->compiled());
  if (!evidence) return evidence.refusal();
  if (obdd) {
    obdd->roots.pop_back();
    for (Obdd::Root& root : obdd->roots) root.weight = 1 / *evidence;
  }
  return Pipeline{*made, std::move(obdd)};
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

mip::Program integer_program(const Problem& problem, const Pipeline& pipeline,
                             const Limits& limits) {
  const Goal& goal = problem.goal();
  return mip::encode(mip::Equations(pipeline.obdd.value(), goal.decision_count, limits), goal,
                     pipeline.circuit->compiled().shape != Shape::general,
                     problem.program(limits).model().decision_names, limits);
}

Refusable<Search> fit_cp(Run& run) {
  return fit_gecode(run, run.space.job.options().method, wants_circuit(run.tuning()));
}

Refusable<Search> fit_mining(Run& run, const Itemsets& itemsets) {
  const std::string& method = run.space.job.options().method;
  const bool named = sweep_named(method).has_value();
  if (!named && method != "auto")
    throw usage_error("itemsets are mined by auto or an scmd-* method, not by '" + method + "'");
  const std::size_t items = run.problem().goal().decision_count;
  const std::size_t transactions = itemsets.transactions.size();
  run.limits.reserve(items * (transactions / 8));
  return fit_gecode(run, named ? std::string_view(method) : "scmd-full",
                    named ? wants_circuit(run.tuning())
                          : run.tuning().compile.representation != Representation::bdd,
                    std::make_shared<const cp::Covers>(itemsets.transactions, items),
                    static_cast<int>(std::min(itemsets.min_support, transactions + 1)));
}

Refusable<Search> fit_mip(Run& run) {
  const mip::Solver solver(run.tuning().mip_solver);
  Refusable<Pipeline> compiled = compile_pipeline(run.space, false, run.limits);
  if (!compiled) return compiled.refusal();
  const auto pipeline = std::make_shared<const Pipeline>(*std::move(compiled));
  SearchJob& job = run.use(pipeline->circuit);
  if (run.collector) return list_strategies(run);
  run.announce("mip");
  run.add_reason("solved by " + solver.name() + ", within its tolerances");
  return in_one_go([=, &run, &job] {
    mip::Program program = integer_program(run.problem(), *pipeline, run.limits);
    // A solver that stops by its own clock reports a bound, and one that is interrupted does not.
    const double left = std::min(1e9, run.limits.seconds_left());
    mip::search(job, std::move(program), solver, left - std::min(0.1 * left, 1.0));
  });
}

}  // namespace oddsmith
