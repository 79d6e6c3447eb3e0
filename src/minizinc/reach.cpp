#include "minizinc/reach.hpp"

#include <fmt/core.h>

#include "api/network/formula.hpp"
#include "api/papers/expectation.hpp"
#include "api/searching.hpp"
#include "compile/unfit.hpp"
#include "model/simplify.hpp"

namespace oddsmith::minizinc {
namespace {

sampling::Problem problem_of(const Reach& network) {
  sampling::Problem problem;
  problem.vertices = network.weights.size();
  problem.costs.assign(network.decisions, 1);
  const auto vertex = [&](int node) {
    if (node < 0 || static_cast<std::size_t>(node) >= network.weights.size())
      throw usage_error("a source or the end of an edge is not among the nodes");
    return static_cast<Vertex>(node);
  };
  sampling::Group& group = problem.groups.emplace_back();
  for (const int node : network.sources) group.sources.push_back(vertex(node));
  for (Vertex node = 0; node < problem.vertices; ++node) {
    const double weight = network.weights[node];
    if (!(weight >= 0 && weight <= 1e100)) throw usage_error("a weight must be from 0 to 1e100");
    if (weight > 0) group.targets.push_back({node, weight});
  }
  const std::size_t links = network.from.size();
  for (const std::size_t size : {network.to.size(), network.two_way.size(), network.decision.size(),
                                 network.chance.size(), network.raised.size()}) {
    if (size != links) throw usage_error("the arrays of the edges must have one length");
  }
  for (std::size_t at = 0; at < links; ++at) {
    const int decision = network.decision[at];
    if (decision >= static_cast<int>(network.decisions))
      throw usage_error("an edge has an unknown decision");
    const sampling::Link link{vertex(network.from[at]),
                              vertex(network.to[at]),
                              decision < 0 ? sampling::no_choice : decision,
                              network.two_way[at] != 0,
                              network.chance[at],
                              network.raised[at]};
    if (!(link.chance >= 0 && link.chance <= link.raised && link.raised <= 1)) {
      throw usage_error(fmt::format(
          "edge {} needs probabilities from 0 to 1, which its decision does not lower", at + 1));
    }
    if (link.from != link.to) problem.links.push_back(link);
  }
  return problem;
}

/// The compiler's own advice names options that a MiniZinc model cannot set.
Prepared compile_network(const Task& task) {
  try {
    return prepare(task);
  } catch (const LimitReached&) {
    throw;
  } catch (const Error&) {
    throw Unfit(
        "the network is too wide to compile exactly; use fewer edges, or let `oddsmith spread` or "
        "`oddsmith reinforce` sample it");
  }
}

}  // namespace

Expectation expectation_of(const Reach& network) {
  return within_memory([&] {
    const Options options;
    const Job job(options);
    const Model model = network_model(problem_of(network), "network", job.limits());
    const Model simple = simplify(model, job.limits());
    Prepared prepared = compile_network({model, simple, Negations::subtract, job});
    return circuit_expectation(simple.decision_names, prepared.goal.objective,
                               std::move(prepared.compiled));
  });
}

}  // namespace oddsmith::minizinc
