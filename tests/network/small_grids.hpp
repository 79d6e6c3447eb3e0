#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "model/network/selection.hpp"
#include "model/network/translation.hpp"
#include "support/random.hpp"

namespace oddsmith::testing {

/// A few links to raise, with the loss of every plan from enumerating the worlds. Some lead one
/// way, some exist only if chosen, some are certain, and some share a choice.
struct SmallGrid {
  static constexpr std::uint32_t choices = 5;

  /// `failing` scales every chance of a failure.
  explicit SmallGrid(Random& random, double failing = 1) {
    const Vertex size = 4 + random.below(3);
    const bool directed = random.below(3) == 0;
    network.component.resize(size);
    for (std::uint32_t link = 0, count = 6 + random.below(4); link < count; ++link) {
      const Vertex head = link + 1 < size ? link + 1 : random.below(size);
      const Vertex tail =
          link + 1 < size ? random.below(head) : (head + 1 + random.below(size - 1)) % size;
      const double fails = failing * std::array{0.0, 0.1, 0.3, 0.6, 0.6, 1.0}[random.below(6)];
      const double still = fails * std::array{0.0, 0.25, 0.5}[random.below(3)];
      const std::uint32_t choice = link < choices ? link : random.below(2 * choices);
      network.add({head, tail, !directed || random.below(3) == 0}, 1 - fails,
                  choice < choices ? choice : no_decision, 1 - still);
    }
    for (Vertex source = 0, groups = 1 + random.below(2); source < groups; ++source) {
      for (Vertex vertex = source + 1; vertex < size; ++vertex) {
        network.events.push_back(vertex);
        weights.push_back(1 + random.below(9));
      }
      network.groups.push_back({{source}, static_cast<std::uint32_t>(weights.size())});
    }
    model = network_model("grid", network, choices, weights);
    selection = *as_selection(Problem(model), Limits());
    for (double& cost : selection.costs) cost = 1 + random.below(3);
    budget = 1 + random.below(6);
    enumerate();
  }

  [[nodiscard]] double gain(std::uint32_t plan) const { return losses[0] - losses[plan]; }
  [[nodiscard]] double best_gain() const {
    double best = 0;
    for (std::uint32_t plan = 0; plan < losses.size(); ++plan) {
      if (selection.cost(plan_of_bits(plan)) <= budget) best = std::max(best, gain(plan));
    }
    return best;
  }
  [[nodiscard]] static Plan plan_of_bits(std::uint32_t bits) {
    Plan plan;
    for (std::uint32_t choice = 0; choice < choices; ++choice) {
      if ((bits >> choice & 1U) == 1) plan.push_back(choice);
    }
    return plan;
  }
  [[nodiscard]] static std::uint32_t bits_of(const Plan& plan) {
    std::uint32_t bits = 0;
    for (const std::uint32_t choice : plan) bits |= 1U << choice;
    return bits;
  }

  Network network;
  std::vector<double> weights;
  Model model;
  Selection selection;
  double budget = 0;
  std::vector<double> losses;  ///< By plan, whose bit i makes choice i.

 private:
  [[nodiscard]] double unfed(std::uint32_t world) const {
    double total = 0;
    for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
      std::uint32_t fed = 1U << sources[0];
      for (Vertex round = 0; round < network.size(); ++round) {
        for (std::uint32_t link = 0; link < network.links.size(); ++link) {
          const auto [head, tail, two_way] = network.links[link];
          if ((world >> link & 1U) == 0) continue;
          fed |= (fed >> tail & 1U) << head;
          if (two_way) fed |= (fed >> head & 1U) << tail;
        }
      }
      for (; event < end; ++event)
        total += (fed >> network.events[event] & 1U) == 1 ? 0 : weights[event];
    }
    return total;
  }

  void enumerate() {
    losses.resize(1U << choices);
    for (std::uint32_t world = 0; world < 1U << network.links.size(); ++world) {
      const double lost = unfed(world);
      for (std::uint32_t plan = 0; plan < losses.size() && lost > 0; ++plan) {
        Probability chance = 1;
        for (std::uint32_t link = 0; link < network.links.size(); ++link) {
          const CoinView coin = network.coins[link];
          const Odds& odds = coin.odds[coin.decisions.empty() ? 0 : plan >> coin.decisions[0] & 1U];
          chance *= (world >> link & 1U) == 1 ? odds.on : odds.off;
        }
        losses[plan] += static_cast<double>(chance) * lost;
      }
    }
  }
};

}  // namespace oddsmith::testing
