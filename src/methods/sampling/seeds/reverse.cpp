#include "methods/sampling/seeds/reverse.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "support/repeats.hpp"

namespace oddsmith::sampling {

ReverseSampler::ReverseSampler(const Selection& selection, const Limits& limits)
    : selection_(selection), skips_(selection.vertices()) {
  assert(selection.chooses_seeds);
  const Network& network = *selection.network;
  arcs_ = Lists<Arc>(selection.vertices(), limits, [&](auto put) {
    for (std::size_t index = 0; index < network.links.size(); ++index) {
      const auto [head, tail, two_way] = network.links[index];
      const double chance = network.coins.chance(index);
      if (tail == Network::source || chance == 0) continue;
      put(head, {tail, quantised(chance)});
      if (two_way) put(tail, {head, quantised(chance)});
    }
  });
  feeds_ = Lists<Feed>(selection.vertices(), limits, [&](auto put) {
    for (std::size_t index = 0; index < network.links.size(); ++index) {
      if (network.links[index].tail != Network::source) continue;
      put(network.links[index].head,
          {network.coins.decision(index), quantised(network.coins.chance(index)),
           quantised(network.coins.raised(index))});
    }
  });

  std::vector<std::uint8_t> used(selection.costs.size());
  for (Vertex vertex = 0; vertex < selection.vertices(); ++vertex) {
    for (const Feed& feed : feeds_[vertex]) {
      choices_repeat_ |= feed.choice != no_decision && std::exchange(used[feed.choice], 1) == 1;
    }
    const std::span<const Arc> arcs = arcs_[vertex];
    if (arcs.size() < 12 || arcs[0].chance == 0 || arcs[0].chance > certain / 8) continue;
    if (std::ranges::count(arcs, arcs[0].chance, &Arc::chance) != std::ssize(arcs)) continue;
    skips_[vertex] = static_cast<float>(1 / std::log1p(-1.0 * arcs[0].chance / certain));
  }
  const std::vector<Selection::Target>& targets = selection.groups[0].targets;
  if (std::ranges::count(targets, targets[0].weight, &Selection::Target::weight) ==
      std::ssize(targets))
    return;
  double total = 0;
  for (const Selection::Target& target : targets) running_weight_.push_back(total += target.weight);
}

Vertex ReverseSampler::draw_target(Random& random) const {
  const std::vector<Selection::Target>& targets = selection_.groups[0].targets;
  if (running_weight_.empty()) return targets[random.below(targets.size())].vertex;
  const auto found = std::upper_bound(running_weight_.begin(), running_weight_.end() - 1,
                                      random.uniform() * running_weight_.back());
  return targets[found - running_weight_.begin()].vertex;
}

void ReverseSampler::step_back(Vertex vertex, Random& random, Scratch& scratch) const {
  const std::span<const Arc> arcs = arcs_[vertex];
  const auto visit = [&](const Arc& arc) {
    if (scratch.seen.add(arc.from)) scratch.queue.push_back(arc.from);
  };
  if (selection_.network->threshold) {
    std::uint32_t left = draw(random);
    for (const Arc& arc : arcs) {
      ++scratch.work;
      if (left < arc.chance) return visit(arc);
      left -= arc.chance;
    }
  } else if (const double skip = skips_[vertex]; skip != 0) {
    // The gaps between the arcs that exist are geometric.
    const auto gap = [&] { return std::floor(std::log(1 - random.uniform()) * skip); };
    for (double at = gap(); at < static_cast<double>(arcs.size()); at += 1 + gap()) {
      scratch.work += 4;
      visit(arcs[static_cast<std::size_t>(at)]);
    }
  } else {
    scratch.work += arcs.size();
    for (const Arc& arc : arcs) {
      if (draw(random) < arc.chance) visit(arc);
    }
  }
}

bool ReverseSampler::draw_set(std::uint64_t seed, std::span<const std::uint8_t> made,
                              Scratch& scratch) const {
  Random random(seed);
  scratch.seen.reset(selection_.vertices());
  scratch.choices.clear();
  scratch.queue.assign(1, draw_target(random));
  scratch.seen.add(scratch.queue[0]);
  scratch.work = 0;
  for (std::size_t next = 0; next < scratch.queue.size(); ++next) {
    const Vertex vertex = scratch.queue[next];
    scratch.work += 6;  // Fetching a vertex costs as much as several arcs do.
    for (const Feed& feed : feeds_[vertex]) {
      const std::uint32_t luck = draw(random);
      if (luck >= feed.raised) continue;
      if (luck < feed.chance || (!made.empty() && made[feed.choice] == 1)) return true;
      scratch.choices.push_back(feed.choice);
    }
    step_back(vertex, random, scratch);
  }
  if (choices_repeat_) {
    sort_distinct(scratch.choices);
  }
  return false;
}

}  // namespace oddsmith::sampling
