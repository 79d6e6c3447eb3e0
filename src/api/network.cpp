#include "api/network.hpp"

#include "model/network/translation.hpp"
#include "read/network/formats/formats.hpp"
#include "read/problem/places.hpp"
#include "solve/network/questions.hpp"

namespace oddsmith {

NetworkResult run_network(NetworkTask task, const NetworkProblem& problem, const Options& options,
                          Picture* picture, bool needs_places) {
  return within_memory([&] {
    const Job job(options);
    const NetworkCase given(task, problem, job);
    if (needs_places && !has_coordinates(given.graph)) {
      throw input_error("NetworkError",
                        "GeoJSON needs coordinates, and the nodes have neither lon and lat nor x "
                        "and y; join them on with " FLAG("--nodes") ", or write the plan as .csv",
                        {given.graph.file});
    }
    NetworkResult result = solve_network(given, job, picture);
    place_plan(given.graph, result);
    return result;
  });
}

std::optional<PackedNetwork> pack(const NetworkCase& given) {
  const Posed& posed = given.posed;
  if (posed.given || posed.item_of.empty() || !keeps_budget(posed.costs_with({}), given.budget))
    return std::nullopt;
  const Network& network = *posed.model.network;
  if (network.is_joint || network.blocks || posed.model.tail < 1 ||
      !posed.targets.required.empty() || !posed.choices.bundles.empty())
    return std::nullopt;
  PackedNetwork packed{{},
                       {},
                       network.events,
                       {},
                       network.size(),
                       network.threshold,
                       posed.choices.costs,
                       posed.budget_left(given.budget),
                       given.at_least};
  for (std::size_t i = 0; i < network.links.size(); ++i) {
    const auto [head, tail, two_way] = network.links[i];
    std::get<0>(packed).emplace_back(head, tail, two_way, network.coins.decision(i),
                                     network.coins.chance(i), network.coins.raised(i));
  }
  for (const auto& [sources, end] : network.groups) std::get<1>(packed).emplace_back(sources, end);
  for (const Sum::Term& term : posed.model.objective.value().terms)
    std::get<3>(packed).push_back(term.weight);
  return packed;
}

Model unpack(const PackedNetwork& packed, const Options& options) {
  const auto& [links, groups, events, weights, vertices, threshold, costs, budget, at_least] =
      packed;
  Network network{{}, {}, events, {}, std::vector<std::uint32_t>(vertices), false, threshold};
  for (const auto& [head, tail, two_way, decision, chance, raised] : links)
    network.add({head, tail, two_way}, chance, decision, raised);
  for (const auto& [sources, end] : groups) network.groups.push_back({sources, end});
  const Job job(options);
  const Choices choices{costs};
  Model model = Questions(network_model("the network", std::move(network), costs.size(), weights),
                          choices, job, job.limits())
                    .ask(budget, at_least);
  for (std::size_t i = 0; i < costs.size(); ++i) model.decision_names.push_back(std::to_string(i));
  return model;
}

NetworkResult spread(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::spread, problem, options);
}

NetworkResult reinforce(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::reinforce, problem, options);
}

NetworkResult sparsify(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::sparsify, problem, options);
}

NetworkResult reliability(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::reliability, problem, options);
}

NetworkResult block(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::block, problem, options);
}

std::vector<std::string> network_formats() { return network::format_names(); }

NetworkResult mine(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::mine, problem, options);
}

}  // namespace oddsmith
