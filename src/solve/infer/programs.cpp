#include "compile/chances.hpp"
#include "compile/factors/factors.hpp"
#include "model/simplify.hpp"
#include "solve/infer/schedule.hpp"
#include "solve/precision/precision.hpp"
#include "solve/solve.hpp"
#include "solve/workspace.hpp"

namespace oddsmith::inference {
namespace {

/// Where a program is a network, that compiler is seldom beaten, and so gets longer slices.
constexpr double credit_of_a_network = 64;
/// Its steps take several times as long as they count for.
constexpr double credit_of_an_sdd = 0.2;

class ProgramSolver {
 public:
  ProgramSolver(const Model& model, const Job& job, const Limits& limits, Known& known)
      : written_(model), job_(job), limits_(limits), known_(known) {}

  std::optional<Refusal> run() {
    if (const Representation named = job_.tuning().compile.representation;
        named != Representation::automatic) {
      by_circuit(open_queries(), named, limits_);
      return obstacle_;
    }
    const Model spelled = simplify(written_, limits_, Atoms::kept);
    const std::optional<BeliefNetwork> beliefs = query_tables(spelled, limits_);
    std::vector<Way> ways;
    if (beliefs) ways = ways_by_tables(*beliefs, spelled.settled_evidence, job_, limits_, known_);
    // Cycles may vanish once atoms are merged.
    for (const Representation each : {Representation::network, Representation::factors,
                                      Representation::bdd, Representation::sdd}) {
      if (each == Representation::factors && beliefs) continue;
      const auto compile = [this, each](double, const Limits& slice) {
        by_circuit(open_queries(), each, slice);
        return false;
      };
      ways.push_back({compile, work_to_start(),
                      each == Representation::network ? credit_of_a_network
                      : each == Representation::sdd   ? credit_of_an_sdd
                                                      : 1});
    }
    if (spelled.queries.size() > 1)
      ways.push_back({[this](double work, const Limits& slice) { return apart(work, slice); },
                      work_to_start()});
    take_turns(std::move(ways), known_, limits_);
    if (!known_.is_complete() && !obstacle_) throw LimitReached(Stop::memory);
    return known_.is_complete() ? std::nullopt : obstacle_;
  }

 private:
  [[nodiscard]] double work_to_start() const {
    return 100 * static_cast<double>(written_.formula.literal_count());
  }

  [[nodiscard]] std::vector<std::size_t> open_queries() const {
    std::vector<std::size_t> open;
    for (std::size_t query = 0; query < known_.chances.size(); ++query) {
      if (!known_.chances[query]) open.push_back(query);
    }
    return open;
  }

  /// The slice is shared out, so that a hard query does not keep the others waiting.
  bool apart(double work, const Limits& slice) {
    const std::vector<std::size_t> open = open_queries();
    bool has_hope = false;
    for (const std::size_t query : open) {
      const double share = work / std::min(8.0, static_cast<double>(open.size()));
      slice.spend(work_to_start());
      const Stop stop = attempt([&] {
        if (!known_.is_complete())
          by_circuit({query}, Representation::automatic, Limits(limits_, unlimited, share));
      });
      if (stop == Stop::time || stop == Stop::interrupt) throw LimitReached(stop);
      has_hope |= stop == Stop::slice;
    }
    return has_hope;
  }

  void by_circuit(const std::vector<std::size_t>& queries, Representation representation,
                  const Limits& slice) {
    if (!simple_) simple_ = simplify(written_, limits_);
    CompileSettings settings = job_.tuning().compile;
    if (settings.representation != representation)
      settings.sdd.max_size = std::min(settings.sdd.max_size, settings.max_nodes);
    settings.representation = representation;
    Model part = *simple_;
    part.queries.clear();
    for (const std::size_t query : queries) part.queries.push_back(simple_->queries[query]);
    Workspace space(Problem(std::move(part)), job_, limits_);
    const Refusable<SharedCircuit> circuit = space.circuit(settings, slice);
    if (!circuit) {
      // That of the binary diagram names what is hard.
      if (!obstacle_ || representation == Representation::bdd) obstacle_ = circuit.refusal();
      return;
    }
    const std::optional<Audit> audit = space.auditor().audit({}, **circuit);
    known_.evidence = wide_evidence_chance((*circuit)->compiled(), {}) * simple_->settled_evidence;
    if (audit) warn_if_blurred(space, *audit);
    for (std::size_t i = 0; audit && i < queries.size(); ++i)
      known_.chances[queries[i]] = chance_of(audit->description.queries[i]);
  }

  const Model& written_;
  std::optional<Model> simple_;
  const Job& job_;
  const Limits& limits_;
  Known& known_;
  std::optional<Refusal> obstacle_;
};

}  // namespace

std::optional<BeliefNetwork> query_tables(const Model& model, const Limits& limits) {
  std::vector<Literal> events;
  for (const NamedEvent& query : model.queries) events.push_back(query.event);
  const GeneralProblem rules(model, events, limits);
  return rules.cyclic ? std::nullopt : make_belief_network(rules, limits);
}

std::optional<Refusal> infer_program(const Model& model, const Job& job, const Limits& limits,
                                     Known& known) {
  return ProgramSolver(model, job, limits, known).run();
}

Known infer_exactly(const Model& model, const Job& job) {
  Known known(model.queries.size());
  if (const std::optional<Refusal> obstacle = infer_program(model, job, job.limits(), known))
    throw Refusal(*obstacle);
  if (known.is_impossible()) throw inconsistent_evidence(model, {}, job);
  return known;
}

}  // namespace oddsmith::inference
