#include "methods/clusters/seeding.hpp"

#include <cassert>

namespace oddsmith::clusters {

Vertex Seeding::add_vertex(Odds its_fed, double weight) {
  network.events.push_back(network.size());
  network.component.push_back(0);
  fed.push_back(its_fed);
  weights.push_back(weight);
  return network.size() - 1;
}

void Seeding::add_bond(Vertex first, Vertex second, Odds open) {
  assert(first != second);
  network.links.push_back({first, second, true});
  network.coins.push_back(Coin{{}, {open}});
}

double Seeding::cost(const Strategy& strategy) const {
  double sum = 0;
  for (std::size_t i = 0; i < seeds.size(); ++i) sum += strategy[i] == 1 ? seeds[i].cost : 0;
  return sum;
}

Seeding Seeding::after(const Strategy& strategy) const {
  Seeding rest;
  for (Vertex vertex = 0; vertex < network.size(); ++vertex)
    rest.add_vertex(fed[vertex], weights[vertex]);
  for (std::size_t i = 0; i < strategy.size(); ++i) {
    if (strategy[i] == 1) rest.fed[seeds[i].vertex] = seeds[i].fed;
  }
  for (std::size_t bond = 0; bond < network.links.size(); ++bond) {
    const auto [first, second, two_way] = network.links[bond];
    const Odds open = network.coins[bond].odds[0];
    if (rest.fed[first].off != 0 && rest.fed[second].off != 0) {
      rest.add_bond(first, second, open);
    } else {
      Odds& other = rest.fed[rest.fed[first].off == 0 ? second : first];
      other = other | open;
    }
  }
  return rest;
}

Refusable<Seeding> as_seeding(const Network& normal, const Selection& selection) {
  if (!selection.chooses_seeds) return Refusal("the decisions do not choose seeds");
  if (selection.at_least || !selection.prices.empty() || !selection.is_linear() ||
      !selection.requirements.empty())
    return Refusal("the goal is not the most spread within a budget");
  Seeding seeding;
  while (seeding.network.size() < normal.size()) seeding.add_vertex();
  for (std::size_t event = 0; event < normal.events.size(); ++event)
    seeding.weights[normal.events[event]] += selection.groups[0].targets[event].weight;
  for (const double cost : selection.costs) seeding.seeds.push_back({Network::source, {}, cost});
  std::vector<bool> has_feed(normal.size());
  for (std::size_t index = 0; index < normal.links.size(); ++index) {
    const auto [head, tail, two_way] = normal.links[index];
    const auto [decisions, odds] = normal.coins[index];
    if (tail != Network::source) {
      if (!two_way || !decisions.empty()) return Refusal("some edges are not the same both ways");
      seeding.add_bond(head, tail, odds[0]);
      continue;
    }
    if (has_feed[head] || decisions.size() > 1) return Refusal("a node has several seeds");
    has_feed[head] = true;
    seeding.fed[head] = odds[0];
    if (decisions.empty()) continue;
    Seeding::Seed& seed = seeding.seeds[decisions[0]];
    if (seed.vertex != Network::source) return Refusal("a decision seeds several nodes");
    seed = {head, odds[1], seed.cost};
  }
  for (Seeding::Seed& seed : seeding.seeds) {
    if (seed.vertex == Network::source) seed.vertex = seeding.add_vertex();  // It reaches nothing.
  }
  return seeding;
}

}  // namespace oddsmith::clusters
