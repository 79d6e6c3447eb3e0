#include "methods/sampling/reverse.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/repeats.hpp"

namespace oddsmith::sampling {

ReverseSampler::ReverseSampler(const Problem& problem, const Limits& limits)
    : problem_(problem), skips_(problem.vertices) {
  const Vertex source = problem.groups[0].sources[0];
  arcs_ = Lists<Arc>(problem.vertices, limits, [&](auto put) {
    for (const Link& link : problem.links) {
      if (link.from == source || link.chance == 0) continue;
      put(link.to, {link.from, quantised(link.chance)});
      if (link.two_way) put(link.from, {link.to, quantised(link.chance)});
    }
  });
  feeds_ = Lists<Feed>(problem.vertices, limits, [&](auto put) {
    for (const Link& link : problem.links) {
      if (link.from != source) continue;
      const double raised = link.choice == no_choice ? link.chance : link.raised;
      put(link.to, {link.choice, quantised(link.chance), quantised(raised)});
    }
  });
  std::vector<std::uint8_t> used(problem.costs.size());
  for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) {
    for (const Feed& feed : feeds_[vertex]) {
      choices_repeat_ |= feed.choice != no_choice && std::exchange(used[feed.choice], 1) == 1;
    }
    const std::span<const Arc> arcs = arcs_[vertex];
    if (arcs.size() < 12 || arcs[0].chance == 0 || arcs[0].chance > certain / 8) continue;
    if (std::ranges::count(arcs, arcs[0].chance, &Arc::chance) != std::ssize(arcs)) continue;
    skips_[vertex] = static_cast<float>(1 / std::log1p(-1.0 * arcs[0].chance / certain));
  }
  const std::vector<Target>& targets = problem.groups[0].targets;
  if (std::ranges::count(targets, targets[0].weight, &Target::weight) == std::ssize(targets))
    return;
  double total = 0;
  for (const Target& target : targets) running_weight_.push_back(total += target.weight);
}

Vertex ReverseSampler::draw_target(Random& random) const {
  const std::vector<Target>& targets = problem_.groups[0].targets;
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
  if (problem_.threshold) {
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
  scratch.seen.reset(problem_.vertices);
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
