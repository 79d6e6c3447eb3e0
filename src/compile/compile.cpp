#include "compile/compile.hpp"

#include <fmt/core.h>

#include "compile/factors/factor_circuit.hpp"
#include "compile/network/conditioned.hpp"
#include "compile/network/network_circuit.hpp"
#include "compile/network/recognise.hpp"
#include "compile/sdd/event_sdd.hpp"
#include "compile/unfit.hpp"

namespace oddsmith {
namespace {

/// A table entry takes up to three products, as it holds a plain value and a token.
constexpr double products_per_entry = 3;

Unfit refusal(const Model& model, const char* diagram, const std::string& reason,
              const Location& where) {
  return Unfit(
      fmt::format("diagram={} cannot be used, since {}; leave the option at auto", diagram, reason),
      where.file.empty() ? Location{model.name, 1, 1} : where);
}

/// Variable elimination, whose cost is known beforehand, unless a diagram turns out to be cheaper.
std::optional<Compiled> try_factors(const GeneralProblem& problem, const CompileSettings& settings,
                                    const Limits& limits) {
  if (problem.cyclic) return std::nullopt;
  const std::optional<BeliefNetwork> network = make_belief_network(problem, limits);
  if (!network) return std::nullopt;
  const Elimination plan = plan_elimination(*network, settings.seed, limits);
  if (products_per_entry * plan.table_entries > static_cast<double>(settings.max_products)) {
    return std::nullopt;
  }
  // A node costs about as much as twenty entries. A search bounds better on a diagram, and sweeps
  // the circuit often, so there a diagram is worth more.
  const double nodes =
      problem.has_decisions ? 20'000 + plan.table_entries : plan.table_entries / 50;
  if (settings.representation == Representation::automatic && nodes > 20'000) {
    NodeId obstacle = 0;
    const std::size_t limit = std::min(static_cast<std::size_t>(nodes), settings.max_nodes);
    if (const auto diagram = build_diagram(problem, limit, settings, limits, obstacle)) {
      return lower(*diagram, limits);
    }
  }
  return compile_factors(*network, plan, !problem.model.evidence.empty(), limits);
}

/// Sets `recognised` once the program is known to be a network, though it may yet prove too wide.
Compiled try_network(const GeneralProblem& problem, const CompileSettings& settings,
                     const Limits& limits, bool& recognised) {
  const std::vector<NamedEvent>& evidence = problem.model.evidence;
  if (!evidence.empty() && problem.has_decisions) {
    throw Unfit(fmt::format("the evidence {} comes together with decisions", evidence[0].name),
                evidence[0].where);
  }
  std::vector<Literal> events(problem.events.begin(), problem.events.end());
  std::vector<bool> observed;
  for (const NamedEvent& known : evidence) {
    events.emplace_back(known.event.node());
    observed.push_back(!known.event.negated());
  }
  Network network = recognise_network(problem.model, events, limits);
  recognised = evidence.empty();
  return evidence.empty() ? compile_network(std::move(network), settings, limits)
                          : compile_conditioned(std::move(network), observed, settings, limits);
}

Compiled compile_general(const GeneralProblem& problem, bool with_factors,
                         const CompileSettings& settings, const Limits& limits) {
  const Model& model = problem.model;
  std::optional<Compiled> compiled;
  if (settings.representation == Representation::sdd) {
    compiled = compile_sdd(problem, settings, limits);
  } else if (with_factors) {
    compiled = try_factors(problem, settings, limits);
  }
  if (!compiled && settings.representation == Representation::factors) {
    throw refusal(model, "factors",
                  problem.cyclic ? "the program has cycles" : "the tables would be too large", {});
  }
  if (!compiled) compiled = lower(compile_diagram(problem, settings, limits), limits);
  record_structure(problem, *compiled);
  return std::move(*compiled);
}

/// The node's name if the user wrote that, else that of the first atom or query that depends on it.
std::string users_name(const GeneralProblem& problem, NodeId node) {
  std::vector<bool> affected(problem.formula.size());
  affected[node] = true;
  for (const NodeId atom : problem.dependencies.nodes()) {
    for (const auto body : problem.formula.rules(atom)) {
      for (const Literal literal : body)
        affected[atom] = affected[atom] || affected[literal.node()];
    }
    if (affected[atom] && !problem.model.is_auxiliary(atom)) return problem.model.name_of(atom);
  }
  for (const NamedEvent& query : problem.model.queries) {
    if (affected[query.event.node()]) return query.name;
  }
  return problem.model.name_of(node);
}

}  // namespace

EventDiagram compile_diagram(const GeneralProblem& problem, const CompileSettings& settings,
                             const Limits& limits) {
  NodeId obstacle = 0;
  auto diagram = build_diagram(problem, settings.max_nodes, settings, limits, obstacle);
  if (diagram) return std::move(*diagram);

  throw Error(Error::Cause::limit, "DiagramLimit",
              fmt::format("the decision diagram for {} needs more than {} nodes; make the program "
                          "smaller, raise --set bdd.max-nodes, or try --set bdd.reorder=dynamic",
                          users_name(problem, obstacle), settings.max_nodes),
              problem.model.place_of(obstacle));
}

Compiled compile(const Model& model, std::span<const Literal> events,
                 const CompileSettings& settings, const Limits& limits) {
  const GeneralProblem problem(model, events, limits);
  const Representation wanted = settings.representation;
  // Without cycles a boundary vertex is just true or false, which takes far fewer states than its
  // paths do. Only a search needs the network itself.
  const bool factors_first = wanted == Representation::automatic && !problem.has_decisions;
  if (factors_first) {
    if (std::optional<Compiled> compiled = try_factors(problem, settings, limits)) {
      record_structure(problem, *compiled);
      return std::move(*compiled);
    }
  }
  CompileSettings general = settings;
  if (wanted == Representation::automatic || wanted == Representation::network) {
    bool recognised = false;
    try {
      return try_network(problem, settings, limits, recognised);
    } catch (const Unfit& unfit) {
      if (wanted == Representation::network)
        throw refusal(model, "network", unfit.message(), unfit.where());
    }
    // A network too wide for its own circuit has a small diagram or, far more often, none.
    if (recognised && problem.cyclic && settings.max_nodes == CompileSettings().max_nodes)
      general.max_nodes /= 8;
  }
  return compile_general(problem, wanted != Representation::bdd && !factors_first, general, limits);
}

}  // namespace oddsmith
