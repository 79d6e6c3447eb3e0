#include "methods/sampling/seeds/components.hpp"

#include <cmath>
#include <numeric>

#include "methods/sampling/estimate.hpp"
#include "methods/sampling/seeds/exchange.hpp"
#include "support/repeats.hpp"

namespace oddsmith::sampling {
namespace {

/// So many of the worlds only pick the candidates.
constexpr double share_for_candidates = 0.3;
constexpr double most_entries = 2e7;

}  // namespace

class alignas(64) Components::World {
 public:
  void draw(const Components& all, Random& random, const Limits& limits) {
    const Network& network = *all.selection_.network;
    parents_.resize(network.size());
    std::iota(parents_.begin(), parents_.end(), 0U);
    weights_ = all.weights_;
    const double skip = 1 / std::log1p(-all.most_);
    const auto gap = [&] { return std::floor(skip * std::log(1 - random.uniform())); };
    std::uint32_t tried = 0;
    for (double at = gap(); at < static_cast<double>(network.links.size()); at += 1 + gap()) {
      if (tried++ % 4096 == 0) limits.check();
      const auto link = static_cast<std::size_t>(at);
      const auto [head, tail, two_way] = network.links[link];
      if (!two_way || (!all.is_even_ && random.uniform() * all.most_ >= network.coins.chance(link)))
        continue;
      Vertex heavy = root(head);
      Vertex light = root(tail);
      if (heavy == light) continue;
      if (weights_[heavy] < weights_[light]) std::swap(heavy, light);
      parents_[light] = heavy;
      weights_[heavy] += weights_[light];
    }
    for (const Seed& seed : all.given_) take(seed);
  }

  /// Leaves its component the weight that is still to be gained.
  void take(const Seed& seed) {
    weights_[root(seed.vertex)] *= static_cast<float>(1 - seed.chance);
  }

  Vertex root(Vertex vertex) {
    while (parents_[vertex] != vertex) vertex = parents_[vertex] = parents_[parents_[vertex]];
    return vertex;
  }
  [[nodiscard]] float& weight(Vertex root) { return weights_[root]; }

 private:
  std::vector<Vertex> parents_;
  std::vector<float> weights_;
};

std::optional<Components> Components::of(const Selection& selection) {
  const Network& network = *selection.network;
  Components all(selection);
  all.seeds_.resize(selection.costs.size());
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const auto [head, tail, two_way] = network.links[link];
    const double chance = network.coins.chance(link);
    const std::uint32_t choice = network.coins.decision(link);
    if (tail != Network::source) {
      if (!two_way) return std::nullopt;
      all.is_even_ &= all.most_ == 0 || chance == all.most_;
      all.is_even_ &= chance > 0;
      all.most_ = std::max(all.most_, chance);
    } else if (chance > 0) {
      all.given_.push_back({head, chance});
    }
    if (choice == no_decision) continue;
    if (chance > 0 || all.seeds_[choice].chance > 0) return std::nullopt;
    all.seeds_[choice] = {head, network.coins.raised(link)};
  }
  if (all.most_ < 1e-12) return std::nullopt;
  all.weights_.resize(network.size());
  const double total = selection.total_weight();
  for (const auto [vertex, weight] : selection.groups[0].targets)
    all.weights_[vertex] += static_cast<float>(weight / total);
  all.work_a_world_ =
      300 + 30 * all.most_ * static_cast<double>(network.links.size()) + 4.0 * network.size();
  return all;
}

/// The choices that would add the most to a plan.
Plan Components::candidates(const Plan& plan, double budget, std::uint64_t worlds,
                            std::uint64_t stream, const Context& context) const {
  // Whole numbers add up alike, whichever thread draws a world.
  constexpr float unit = 0x1p40F;
  std::vector<World> scratch(context.workers.count());
  std::vector<std::vector<std::uint64_t>> sums(scratch.size(),
                                               std::vector<std::uint64_t>(seeds_.size()));
  const auto run = [&](std::size_t, std::uint64_t from, std::uint64_t to, std::size_t worker) {
    World& world = scratch[worker];
    for (Random random(member(stream, from)); from < to; ++from) {
      world.draw(*this, random, context.limits);
      for (const std::uint32_t choice : plan) world.take(seeds_[choice]);
      for (std::size_t choice = 0; choice < seeds_.size(); ++choice) {
        sums[worker][choice] += static_cast<std::uint64_t>(
            static_cast<std::int64_t>(unit * world.weight(world.root(seeds_[choice].vertex))));
      }
    }
  };
  for_parts(0, worlds, context.workers, run);
  const double scale = selection_.total_weight() / unit / static_cast<double>(worlds);
  std::vector<double> gains(seeds_.size());
  Plan found;
  for (std::uint32_t choice = 0; choice < seeds_.size(); ++choice) {
    std::uint64_t sum = 0;
    for (const std::vector<std::uint64_t>& own : sums) sum += own[choice];
    gains[choice] =
        scale * seeds_[choice].chance * static_cast<double>(sum) - selection_.price(choice);
    if (affords(budget, selection_.costs[choice])) found.push_back(choice);
  }
  return best_by_yield(gains, selection_.costs, std::move(found), 3 * budget, 200);
}

Plan Components::improve(const std::vector<Plan>& starts, const Plan& sentinels, double budget,
                         std::uint64_t worlds, std::uint64_t stream, const Context& context) const {
  const auto first = static_cast<std::uint64_t>(share_for_candidates * static_cast<double>(worlds));
  Coverage coverage;
  Plan& choices = coverage.choices;
  choices = candidates(starts.at(0), budget, first + 1, ~stream, context);
  for (const Plan& start : starts) choices.insert(choices.end(), start.begin(), start.end());
  choices.insert(choices.end(), sentinels.begin(), sentinels.end());
  sort_distinct(choices);
  worlds = std::min<std::uint64_t>(
      worlds - first, static_cast<std::size_t>(most_entries) / (choices.size() + 1) + 1);

  struct Found {
    std::vector<double> singles;
    Plan members;
    std::vector<std::pair<std::size_t, float>> sets;  // Sizes and weights.
  };
  std::vector<Found> parts(max_parts);
  std::vector<World> scratch(context.workers.count());
  const auto run = [&](std::size_t index, std::uint64_t from, std::uint64_t to,
                       std::size_t worker) {
    World& world = scratch[worker];
    Found& part = parts[index];
    part.singles.resize(choices.size());
    // The columns of one component are chained, from its root.
    std::vector<std::uint32_t> last(weights_.size(), no_decision);
    std::vector<std::uint32_t> earlier(choices.size());
    std::vector<Vertex> roots;
    for (Random random(member(stream, from)); from < to; ++from, roots.clear()) {
      world.draw(*this, random, context.limits);
      for (std::uint32_t column = 0; column < choices.size(); ++column) {
        const auto [vertex, chance] = seeds_[choices[column]];
        if (chance < 1 && random.uniform() >= chance) continue;
        const Vertex root = world.root(vertex);
        earlier[column] = std::exchange(last[root], column);
        if (earlier[column] == no_decision) roots.push_back(root);
      }
      for (const Vertex root : roots) {
        std::uint32_t column = std::exchange(last[root], no_decision);
        if (earlier[column] == no_decision) {
          part.singles[column] += world.weight(root);
          continue;
        }
        const std::size_t start = part.members.size();
        for (; column != no_decision; column = earlier[column]) part.members.push_back(column);
        part.sets.emplace_back(part.members.size() - start, world.weight(root));
      }
    }
  };
  for_parts(0, worlds, context.workers, run);
  context.limits.spend(static_cast<double>(first + worlds) * work_a_world_);

  const double scale = selection_.total_weight() / static_cast<double>(worlds);
  Amounts amounts;
  for (const std::uint32_t choice : choices) {
    coverage.costs.push_back(selection_.costs[choice]);
    amounts.singles.push_back(-selection_.price(choice));
  }
  double heaviest = 0;
  for (Found& each : parts) {
    const Found part = std::move(each);
    context.limits.spend(10.0 * static_cast<double>(part.members.size()));
    for (std::size_t column = 0; column < part.singles.size(); ++column)
      amounts.singles[column] += scale * part.singles[column];
    for (std::size_t start = 0; const auto& [size, weight] : part.sets) {
      const std::uint32_t set =
          coverage.add({&part.members[std::exchange(start, start + size)], size});
      amounts.weights.resize(coverage.size());
      amounts.weights[set] += scale * weight;
      heaviest = std::max(heaviest, scale * weight);
    }
  }
  coverage.close();
  const auto columns_of = [&](Plan some) {
    for (std::uint32_t& each : some)
      each = static_cast<std::uint32_t>(std::ranges::lower_bound(choices, each) - choices.begin());
    return some;
  };
  for (const std::uint32_t column : columns_of(sentinels)) amounts.singles[column] += heaviest;
  Exchange exchange(coverage, amounts, Strategy(choices.size(), 1), budget, context.limits);
  Plan better;
  double most = -unlimited;
  for (const Plan& start : starts) {
    exchange.set(columns_of(start));
    exchange.improve();
    if (exchange.value() <= most) continue;
    most = exchange.value();
    better = exchange.plan();
  }
  for (std::uint32_t& each : better) each = choices[each];
  return better;
}

}  // namespace oddsmith::sampling
