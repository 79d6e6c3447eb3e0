#include "api/network/fallback.hpp"

#include "api/network/planner.hpp"
#include "api/network/program.hpp"
#include "api/network/step.hpp"
#include "api/searching.hpp"
#include "compile/unfit.hpp"
#include "methods/automatic.hpp"
#include "methods/sampling/width.hpp"

namespace oddsmith {
namespace {

/// Up to the first width a circuit is to be expected. Past the second, only a diagram can help, and
/// it does so at once or not at all.
constexpr int safe_width = 7;
constexpr int hopeless_width = 24;
constexpr double seconds_for_a_diagram = 2;
constexpr std::size_t fewest_coins_of_a_wide_network = 36;

/// Of the graph that the rules make on the recursive atoms.
int width_of(const Formula& formula, const Limits& limits) {
  if (formula.variables().size() < fewest_coins_of_a_wide_network) return 0;
  std::vector<Vertex> vertex(formula.size());
  Vertex count = 0;
  for (NodeId node = 0; node < formula.size(); ++node)
    vertex[node] = formula.recursive(node) ? count++ : 0;
  std::vector<std::pair<Vertex, Vertex>> edges;
  for (NodeId head = 0; head < formula.size(); ++head) {
    if (!formula.recursive(head)) continue;
    for (const auto body : formula.rules(head)) {
      for (const Literal literal : body) {
        if (formula.recursive(literal.node()))
          edges.emplace_back(vertex[head], vertex[literal.node()]);
      }
    }
  }
  return sampling::estimate_width(count, edges, hopeless_width, limits);
}

Result run_sampling(const Task& task) {
  try {
    return NetworkProgram(task).sample("");
  } catch (const Unfit& unfit) {
    throw Unfit(
        "the sampling method cannot be used, since " + unfit.message() + "; try --method auto",
        unfit.where().file.empty() ? Location{task.model.name, 1, 1} : unfit.where());
  }
}

bool fits(const Task& task, std::optional<NetworkProgram>& program) {
  try {
    program.emplace(task);
  } catch (const Unfit&) {
    return false;
  }
  return true;
}

/// Only the building of the circuit is put on trial. Once there is one, its search has all the
/// time.
Result try_circuit_first(const Task& task, const NetworkProgram& program, int width) {
  const double seconds = std::min(0.6 * seconds_left(task.job),
                                  width > hopeless_width ? seconds_for_a_diagram : unlimited);
  std::optional<Prepared> prepared;
  try {
    const Step step(task.job, seconds);
    prepared.emplace(within_memory([&] {
      return prepare({task.loaded, task.model, task.negations, step.job()});
    }));
  } catch (const Error& error) {
    const std::optional<std::string> reason = reason_to_sample(error);
    if (!reason) throw;
    return program.sample(width > hopeless_width ? "the network is too wide for a circuit"
                                                 : *reason);
  }
  return search_circuit(task, *prepared, &run_automatic);
}

}  // namespace

void add_sampling_methods(std::vector<Method>& table) {
  table.push_back(
      {sampling_name, "a statistical answer, for a network of any size", &run_sampling});
}

Result with_sampling_fallback(const Task& task, const std::function<Result(const Task&)>& exact) {
  const Tuning& tuning = task.job.tuning();
  if (!tuning.sampling.fallback || tuning.compile.representation != Representation::automatic)
    return exact(task);
  std::optional<NetworkProgram> program;
  const int width = width_of(task.model.formula, task.job.limits());
  if (width > safe_width)
    return fits(task, program) ? try_circuit_first(task, *program, width) : exact(task);
  try {
    return within_memory([&] { return exact(task); });
  } catch (const Error& error) {
    const std::optional<std::string> reason = reason_to_sample(error);
    if (error.kind() == "TimeLimit" || !reason || width == 0 || !fits(task, program)) throw;
    return program->sample(*reason);
  }
}

}  // namespace oddsmith
