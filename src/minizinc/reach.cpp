#include "minizinc/reach.hpp"

#include <fmt/core.h>

#include "api/tasks.hpp"
#include "compile/compile.hpp"
#include "model/network/translation.hpp"
#include "support/error.hpp"

namespace oddsmith::minizinc {
namespace {

Model model_of(const Reach& network) {
  Network stated;
  stated.component.resize(network.weights.size());
  const auto vertex = [&](int node) {
    if (node < 0 || static_cast<std::size_t>(node) >= network.weights.size())
      throw usage_error("a source or the end of an edge is not among the nodes");
    return static_cast<Vertex>(node);
  };
  Network::Group& group = stated.groups.emplace_back();
  for (const int node : network.sources) group.sources.push_back(vertex(node));
  std::vector<double> weights;
  for (Vertex node = 0; node < stated.size(); ++node) {
    const double weight = network.weights[node];
    if (!(weight >= 0 && weight <= 1e100)) throw usage_error("a weight must be from 0 to 1e100");
    if (weight == 0) continue;
    stated.events.push_back(node);
    weights.push_back(weight);
  }
  group.end = static_cast<std::uint32_t>(weights.size());

  const std::size_t links = network.from.size();
  for (const std::size_t size : {network.to.size(), network.two_way.size(), network.decision.size(),
                                 network.chance.size(), network.raised.size()}) {
    if (size != links) throw usage_error("the arrays of the edges must have one length");
  }
  for (std::size_t at = 0; at < links; ++at) {
    const int decision = network.decision[at];
    if (decision >= static_cast<int>(network.decisions))
      throw usage_error("an edge has an unknown decision");
    const Network::Link link{vertex(network.to[at]), vertex(network.from[at]),
                             network.two_way[at] != 0};
    const auto [chance, raised] = std::pair(network.chance[at], network.raised[at]);
    if (!(chance >= 0 && chance <= raised && raised <= 1)) {
      throw usage_error(fmt::format(
          "edge {} needs probabilities from 0 to 1, which its decision does not lower", at + 1));
    }
    if (link.head != link.tail)
      stated.add(link, chance, decision < 0 ? no_decision : decision, raised);
  }
  return network_model("network", std::move(stated), network.decisions, weights);
}

}  // namespace

Expectation expectation_of(const Reach& network) {
  return within_memory([&] {
    const Problem problem(model_of(network));
    Refusable<Compiled> compiled = compile(problem, {}, Limits());
    // The compiler's own advice names options that a MiniZinc model cannot set.
    if (!compiled) {
      throw Refusal("the network is too wide to compile exactly", {},
                    "use fewer edges, or let `oddsmith spread` or `oddsmith reinforce` sample it");
    }
    return circuit_expectation(std::vector<std::string>(network.decisions),
                               problem.goal().objective, *std::move(compiled));
  });
}

}  // namespace oddsmith::minizinc
