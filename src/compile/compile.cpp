#include "compile/compile.hpp"

#include <fmt/core.h>

#include <array>

#include "compile/factors/factors.hpp"
#include "compile/network/network_circuit.hpp"
#include "compile/sdd/event_sdd.hpp"
#include "model/network/translation.hpp"
#include "support/error.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

/// A table entry takes up to three products, as it holds a plain value and a token.
constexpr double products_per_entry = 3;
/// So many take about as long as a node of a binary diagram, whose limit so holds for all.
constexpr double search_steps_per_node = 25;

/// A problem on its way through the compilers.
class Compiling {
 public:
  Compiling(const Problem& its_problem, const CompileSettings& its_settings,
            const Limits& its_limits)
      : problem(its_problem), settings(its_settings), limits(its_limits) {}

  /// A network is written as rules only once a compiler needs them.
  const GeneralProblem& rules() {
    if (rules_) return *rules_;
    const Problem& program = problem.program(limits);
    return rules_.emplace(program.model(), program.goal().events, limits);
  }

  [[nodiscard]] Compiled with_structure(Compiled compiled) {
    record_structure(rules(), compiled);
    return compiled;
  }

  /// The rules as tables, and an order to eliminate them in.
  const Refusable<std::pair<BeliefNetwork, Elimination>>& tables() {
    if (tables_) return *tables_;
    if (rules().cyclic) return tables_.emplace(Refusal("the program has cycles"));
    Refusable<BeliefNetwork> network = tables_of(problem.program(limits), limits);
    if (!network) return tables_.emplace(network.refusal());
    Elimination plan = plan_elimination(*network, settings.seed, limits);
    return tables_.emplace(std::pair(*std::move(network), std::move(plan)));
  }

  const Problem& problem;
  CompileSettings settings;
  const Limits& limits;

 private:
  std::optional<GeneralProblem> rules_;
  std::optional<Refusable<std::pair<BeliefNetwork, Elimination>>> tables_;
};

/// Variable elimination, whose cost is known beforehand, unless a diagram turns out to be cheaper.
Refusable<Compiled> by_factors(Compiling& job) {
  const GeneralProblem& problem = job.rules();
  const CompileSettings& settings = job.settings;
  if (!job.tables()) return job.tables().refusal();
  const auto& [network, plan] = *job.tables();
  if (products_per_entry * plan.table_entries > static_cast<double>(settings.max_products))
    return Refusal("the tables would be too large");
  // A node costs about as much as twenty entries. A search bounds better on a diagram, and sweeps
  // the circuit often, so there a diagram is worth more.
  const double nodes =
      problem.has_decisions ? 20'000 + plan.table_entries : plan.table_entries / 50;
  if (settings.representation == Representation::automatic && nodes > 20'000) {
    NodeId obstacle = 0;
    const std::size_t limit = std::min(static_cast<std::size_t>(nodes), settings.max_nodes);
    if (const auto diagram = build_diagram(problem, limit, settings, job.limits, obstacle))
      return job.with_structure(lower(*diagram, job.limits));
  }
  return job.with_structure(
      compile_factors(network, plan, !problem.model.evidence.empty(), job.limits));
}

Refusable<Compiled> by_search(Compiling& job) {
  if (!job.tables()) return job.tables().refusal();
  const auto& [network, plan] = *job.tables();
  std::optional<Compiled> compiled =
      compile_search(network, plan, !job.rules().model.evidence.empty(),
                     search_steps_per_node * static_cast<double>(job.settings.max_nodes),
                     job.settings.max_products, job.limits);
  if (compiled) return job.with_structure(*std::move(compiled));
  return Refusal::too_large("the search for a circuit takes too many steps", job.problem.where(),
                            "make the program smaller, or raise " FLAG("--set bdd.max-nodes"));
}

Refusable<Compiled> by_joint_network(Compiling& job) {
  const Model& model = job.problem.model();
  const std::vector<Literal>& events = job.problem.goal().events;
  std::vector<std::uint32_t> groups;
  for (const Literal event : events) {
    if (!model.formula.is_uncertain(event.node()) || event.negated() != events[0].negated())
      return Refusal("the events are of several kinds");
    groups.push_back(model.formula.event_of(event.node()));
  }
  const bool counts_unfed = !events.empty() && events[0].negated();
  return refusable([&] {
    return compile_joint(*model.network, groups, counts_unfed, job.settings, job.limits);
  });
}

Refusable<Compiled> by_network(Compiling& job) {
  if (const auto& stated = job.problem.model().network; stated && stated->is_joint)
    return by_joint_network(job);
  const std::vector<NamedEvent>& evidence = job.problem.model().evidence;
  if (!evidence.empty() && job.rules().has_decisions) {
    return Refusal(fmt::format("the evidence {} comes together with decisions", evidence[0].name),
                   evidence[0].where);
  }
  const Refusable<Network>& network = job.problem.network(job.limits);
  if (!network) return network.refusal();
  std::vector<bool> observed;
  observed.reserve(evidence.size());
  for (const NamedEvent& known : evidence) observed.push_back(!known.event.negated());
  Refusable<Compiled> compiled = refusable([&] {
    return evidence.empty() ? compile_network(*network, job.settings, job.limits)
                            : compile_conditioned(*network, observed, job.settings, job.limits);
  });
  // A network too wide for its own circuit has a small diagram or, far more often, none.
  if (!compiled && evidence.empty() && job.settings.max_nodes == CompileSettings().max_nodes &&
      job.rules().cyclic)
    job.settings.max_nodes /= 8;
  return compiled;
}

Refusable<Compiled> by_bdd(Compiling& job) {
  const Refusable<EventDiagram> diagram = compile_diagram(job.rules(), job.settings, job.limits);
  if (!diagram) return diagram.refusal();
  return job.with_structure(lower(*diagram, job.limits));
}

Refusable<Compiled> by_sdd(Compiling& job) {
  return refusable(
      [&] { return job.with_structure(compile_sdd(job.rules(), job.settings, job.limits)); });
}

struct Compiler {
  Representation representation;
  const char* name;
  Refusable<Compiled> (*run)(Compiling&);
  /// When `auto` tries it, the lowest first. Without cycles a boundary vertex is
  /// just true or false, which takes far fewer states than its paths do. So only a search, which
  /// needs the network itself, tries that before the factors.
  int rank_with_decisions;
  int rank_without;
};

constexpr std::array compilers{
    Compiler{Representation::network, "network", &by_network, 1, 2},
    Compiler{Representation::factors, "factors", &by_factors, 2, 1},
    Compiler{Representation::bdd, "bdd", &by_bdd, 3, 3},
    Compiler{Representation::search, "search", &by_search, 4, 4},
    Compiler{Representation::sdd, "sdd", &by_sdd, 5, 5},
};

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

Refusable<EventDiagram> compile_diagram(const GeneralProblem& problem,
                                        const CompileSettings& settings, const Limits& limits) {
  NodeId obstacle = 0;
  auto diagram = build_diagram(problem, settings.max_nodes, settings, limits, obstacle);
  if (diagram) return std::move(*diagram);
  return Refusal::too_large(
      fmt::format("the decision diagram for {} needs more than {} nodes",
                  users_name(problem, obstacle), settings.max_nodes),
      problem.model.place_of(obstacle),
      "make the program smaller, raise " FLAG("--set bdd.max-nodes") ", or try " FLAG(
          "--set bdd.reorder=dynamic"));
}

Refusable<Compiled> compile(const Problem& problem, const CompileSettings& settings,
                            const Limits& limits) {
  Compiling job(problem, settings, limits);
  for (const Compiler& compiler : compilers) {
    if (compiler.representation != settings.representation) continue;
    Refusable<Compiled> compiled = compiler.run(job);
    if (compiled || compiled.refusal().is_too_large()) return compiled;
    return compiled.refusal()
        .after(fmt::format("diagram={} cannot be used, since ", compiler.name))
        .completed(problem.where(), "leave the option at auto");
  }
  const auto rank = problem.model().network || job.rules().has_decisions
                        ? &Compiler::rank_with_decisions
                        : &Compiler::rank_without;
  constexpr int rank_of_bdd = 3;
  std::optional<Refusal> refusal;
  for (int next = 1; next <= (settings.tries_all ? std::ssize(compilers) : rank_of_bdd); ++next) {
    // A compiler may have lowered the limit on nodes.
    job.settings.sdd.max_size = std::min(settings.sdd.max_size, job.settings.max_nodes);
    Refusable<Compiled> compiled = std::ranges::find(compilers, next, rank)->run(job);
    if (compiled) return compiled;
    if (next == rank_of_bdd) refusal = compiled.refusal();  // It names what is hard.
  }
  return refusal.value();
}

}  // namespace oddsmith
