#include "compile/chances.hpp"
#include "compile/factors/factors.hpp"
#include "model/simplify.hpp"
#include "solve/infer/infer.hpp"
#include "solve/precision/precision.hpp"
#include "solve/solve.hpp"
#include "solve/workspace.hpp"

namespace oddsmith::inference {
namespace {

/// By effort, for a decision diagram. A long program gets more, in proportion.
constexpr std::array<std::size_t, 2> most_nodes{50'000, 600'000};
constexpr std::array<std::size_t, 2> nodes_a_literal{10, 40};
constexpr std::size_t products_of_slight_factors = 6'000'000;

class ProgramSolver {
 public:
  ProgramSolver(const Model& model, const Job& job, const Limits& limits, Known& known)
      : model_(model), job_(job), limits_(limits), known_(known) {}

  std::optional<Refusal> run() {
    if (job_.tuning().compile.representation != Representation::automatic) {
      by_circuit(open_queries(), job_.tuning().compile);
      return obstacle_;
    }
    std::vector<Literal> events;
    for (const NamedEvent& query : model_.queries) events.push_back(query.event);
    const GeneralProblem rules(model_, events, limits_);
    const std::optional<BeliefNetwork> beliefs =
        rules.cyclic ? std::nullopt : make_belief_network(rules, limits_);
    for (const Effort effort : {Effort::slight, Effort::moderate, Effort::full}) {
      if (beliefs) infer_beliefs(*beliefs, effort, job_, limits_, known_);
      if (known_.is_complete() || by_diagrams(open_queries(), effort, beliefs.has_value()))
        return std::nullopt;
      const std::vector<std::size_t> open = open_queries();
      for (std::size_t i = 0;
           i < open.size() && open.size() > 1 && effort != Effort::slight && !known_.is_complete();
           ++i) {
        if (!by_diagrams({open[i]}, effort, beliefs.has_value())) break;
      }
    }
    return known_.is_complete() ? std::nullopt : obstacle_;
  }

 private:
  [[nodiscard]] std::vector<std::size_t> open_queries() const {
    std::vector<std::size_t> open;
    for (std::size_t query = 0; query < known_.chances.size(); ++query) {
      if (!known_.chances[query]) open.push_back(query);
    }
    return open;
  }

  /// The first try, and that of a query alone, is that of every compiler. Only the diagrams have a
  /// limit that more effort raises.
  bool by_diagrams(const std::vector<std::size_t>& queries, Effort effort, bool has_beliefs) {
    CompileSettings settings = job_.tuning().compile;
    if (const auto level = static_cast<std::size_t>(effort); level < most_nodes.size()) {
      settings.max_nodes =
          std::min(settings.max_nodes,
                   most_nodes[level] + nodes_a_literal[level] * model_.formula.literal_count());
    }
    if (has_beliefs)
      settings.max_products = std::min(settings.max_products, products_of_slight_factors);
    if (effort == Effort::slight ||
        (effort == Effort::moderate && queries.size() < open_queries().size()))
      return by_circuit(queries, settings);
    settings.sdd.max_size = std::min(settings.sdd.max_size, settings.max_nodes);
    return std::ranges::any_of(std::array{Representation::bdd, Representation::sdd},
                               [&](Representation each) {
                                 settings.representation = each;
                                 return by_circuit(queries, settings);
                               });
  }

  bool by_circuit(const std::vector<std::size_t>& queries, const CompileSettings& settings) {
    Model part = model_;
    part.queries.clear();
    for (const std::size_t query : queries) part.queries.push_back(model_.queries[query]);
    Workspace space(Problem(std::move(part)), job_, limits_);
    const Refusable<SharedCircuit> circuit = space.circuit(settings, limits_);
    if (!circuit) {
      if (!obstacle_ || settings.representation != Representation::sdd)
        obstacle_ = circuit.refusal();
      return false;
    }
    const std::optional<Audit> audit = space.auditor().audit({}, **circuit);
    known_.evidence = wide_evidence_chance((*circuit)->compiled(), {});
    if (audit) warn_if_blurred(space, *audit);
    for (std::size_t i = 0; audit && i < queries.size(); ++i)
      known_.chances[queries[i]] = as_wide(audit->description.queries[i]);
    return true;
  }

  static Wide as_wide(const QueryResult& query) {
    Wide chance(query.probability);
    for (std::int64_t left = -query.exponent; left > 0; left -= 4000)
      chance = chance * Wide(std::pow(10.0L, -std::min<std::int64_t>(left, 4000)));
    return chance;
  }

  const Model& model_;
  const Job& job_;
  const Limits& limits_;
  Known& known_;
  std::optional<Refusal> obstacle_;
};

}  // namespace

std::optional<Refusal> infer_program(const Model& model, const Job& job, const Limits& limits,
                                     Known& known) {
  return ProgramSolver(model, job, limits, known).run();
}

Known infer_exactly(const Model& model, const Job& job) {
  const Model simple = simplify(model, job.limits());
  Known known(model.queries.size());
  if (const std::optional<Refusal> obstacle = infer_program(simple, job, job.limits(), known))
    throw Refusal(*obstacle);
  if (known.is_impossible()) throw inconsistent_evidence(model, {}, job);
  known.evidence = known.evidence.value() * simple.settled_evidence;
  return known;
}

}  // namespace oddsmith::inference
