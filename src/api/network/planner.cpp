#include "api/network/planner.hpp"

#include <fmt/core.h>

#include "api/network/clusters.hpp"
#include "methods/sampling/width.hpp"

namespace oddsmith {
namespace {

/// However narrow the network, a search of a circuit for more links than these gets nowhere.
constexpr std::size_t most_exact_links = 100'000;
/// Thresholds need a decision diagram, which grows far faster than a network's circuit.
constexpr std::size_t most_threshold_links = 80;

std::unique_ptr<Planner> circuit_or_samples(const sampling::Problem& problem,
                                            const std::string& name, const Job& job) {
  std::optional<std::string> reason = circuit_obstacle(problem, job);
  if (!reason) {
    try {
      return within_memory([&] { return exact_planner(problem, name, true, job); });
    } catch (const Error& error) {
      reason = reason_to_sample(error);
      if (!reason) throw;
    }
  }
  return sampling_planner(problem, *reason, job);
}

}  // namespace

std::optional<std::string> circuit_obstacle(const sampling::Problem& problem, const Job& job) {
  if (problem.links.size() * problem.groups.size() > most_exact_links)
    return "the network is too large for a circuit";
  if (problem.threshold && problem.links.size() > most_threshold_links) {
    return "the network is too large for a circuit of thresholds";
  }
  std::vector<bool> is_source(problem.vertices);
  if (problem.groups.size() == 1) {
    for (const Vertex source : problem.groups[0].sources) is_source[source] = true;
  }
  std::vector<std::pair<Vertex, Vertex>> edges;
  for (const sampling::Link& link : problem.links) {
    if (link.raised > 0 && !is_source[link.from] && !is_source[link.to])
      edges.emplace_back(link.from, link.to);
  }
  const int cap = job.tuning().sampling.max_width;
  if (sampling::estimate_width(problem.vertices, edges, cap, job.limits()) <= cap)
    return std::nullopt;
  return fmt::format("the network is too wide for a circuit (width over {})", cap);
}

std::optional<std::string> reason_to_sample(const Error& error) {
  if (error.kind() == "TimeLimit") return "no circuit could be built in time";
  if (error.kind() == "MemoryLimit") return "a circuit does not fit in memory";
  if (error.kind() == "Interrupted" || error.cause() == Error::Cause::usage) return std::nullopt;
  if (error.cause() == Error::Cause::limit || error.kind() == "Unsupported")
    return "a circuit would be too large";
  return std::nullopt;
}

std::unique_ptr<Planner> make_planner(const sampling::Problem& problem, const std::string& name,
                                      const Job& job) {
  const std::string& method = job.options().method;
  if (method == sampling_name) return sampling_planner(problem, "", job);
  const Representation diagram = job.tuning().compile.representation;
  const bool is_usual = diagram == Representation::automatic || diagram == Representation::network;
  if (method != "auto" || !is_usual) return exact_planner(problem, name, false, job);
  return with_clusters(problem, job, [&problem, name, &job] {
    return job.tuning().sampling.fallback ? circuit_or_samples(problem, name, job)
                                          : exact_planner(problem, name, false, job);
  });
}

}  // namespace oddsmith
