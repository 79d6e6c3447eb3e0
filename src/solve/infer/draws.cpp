#include <bit>
#include <map>

#include "methods/inference/worlds.hpp"
#include "model/simplify.hpp"
#include "solve/infer/infer.hpp"
#include "solve/solve.hpp"

namespace oddsmith::inference {
namespace {

/// About a twentieth of a second, and a minute.
constexpr double work_of_a_trial = 3e7;
constexpr double most_work_of_rejection = 3e10;

/// Returns once there are enough, or the work is spent.
void reject(const Model& model, inference::Worlds& worlds, std::size_t count, double work,
            Draws& draws) {
  for (; draws.size() < count && work > 0; work -= worlds.work()) {
    for (std::uint64_t kept = worlds.draw(); kept != 0 && draws.size() < count; kept &= kept - 1) {
      std::vector<bool>& holds = draws.emplace_back();
      for (const NamedEvent& query : model.queries)
        holds.push_back((worlds.holds(query.event) & kept & -kept) != 0);
    }
  }
}

/// Each query in turn, given those before it.
Draws by_the_chain_rule(const Model& model, std::size_t count, const Job& job) {
  std::map<std::vector<bool>, double> chances;
  Random random(Random(job.options().seed).next());
  Draws draws(count);
  for (std::vector<bool>& holds : draws) {
    job.limits().check();
    for (const NamedEvent& next : model.queries) {
      const auto [chance, is_new] = chances.try_emplace(holds);
      if (is_new) {
        Model given = model;
        for (std::size_t i = 0; i < holds.size(); ++i)
          given.evidence.push_back(
              {"", holds[i] ? model.queries[i].event : ~model.queries[i].event, {}});
        given.queries = {next};
        chance->second = static_cast<double>(infer_exactly(given, job).chances[0].value().value());
      }
      holds.push_back(random.uniform() < chance->second);
    }
  }
  return draws;
}

}  // namespace

// Worlds that break the evidence are thrown away, unless that is nearly all of them.
Draws draw_program(const Model& model, std::size_t count, const Job& job) {
  const Model simple = simplify(model, job.limits(), Atoms::kept);
  inference::Worlds worlds(simple, job.options().seed, job.limits());
  Draws draws;
  reject(simple, worlds, count, simple.evidence.empty() ? unlimited : work_of_a_trial, draws);
  const double work_a_draw = work_of_a_trial / static_cast<double>(draws.size());
  if (draws.size() < count && work_a_draw > 20 * worlds.work()) {
    const std::optional<BeliefNetwork> beliefs = query_tables(simple, job.limits());
    if (std::optional<Draws> exact = beliefs ? draw_beliefs(*beliefs, count, job) : std::nullopt) {
      if (exact->empty()) throw inconsistent_evidence(model, {}, job);
      return *std::move(exact);
    }
    if (work_a_draw * static_cast<double>(count) > most_work_of_rejection) {
      Model bare = model;
      bare.queries.clear();
      static_cast<void>(infer_exactly(bare, job));
      return by_the_chain_rule(simple, count, job);
    }
  }
  reject(simple, worlds, count, unlimited, draws);
  return draws;
}

}  // namespace oddsmith::inference
