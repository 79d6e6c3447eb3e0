#include "methods/sampling/seeds/reverse.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace oddsmith::sampling {
namespace {

/// Up to this chance, jumping from one arc that exists to the next is quicker than trying each.
constexpr double most_to_skip = 0.26;
/// In about nanoseconds.
constexpr std::uint32_t work_a_set = 30;
constexpr std::uint32_t work_a_vertex = 28;
constexpr std::uint32_t work_a_try = 4;
constexpr std::uint32_t work_a_jump = 16;

template <class Visit>
void for_arcs(const Network& network, const Limits& limits, Visit visit) {
  Ticker ticker(limits, 10);
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    ticker.tick();
    const auto [head, tail, two_way] = network.links[link];
    // So small a chance would not survive as a float.
    const double chance = network.coins.chance(link);
    if (tail == Network::source || chance < 1e-30) continue;
    visit(head, tail, chance);
    if (two_way) visit(tail, head, chance);
  }
}

}  // namespace

ReverseSampler::ReverseSampler(const Selection& selection, const Limits& limits)
    : selection_(selection), threshold_(selection.network->threshold) {
  assert(selection.chooses_seeds);
  grow_within(limits, entries_, selection.vertices());
  read_arcs(limits);
  read_feeds(limits);
  split_mass(limits);
}

void ReverseSampler::read_arcs(const Limits& limits) {
  const Network& network = *selection_.network;
  struct Arrivals {
    double most = 0;
    double sum = 0;
    double placed = 0;
  };
  std::vector<Arrivals> into(entries_.size());
  std::vector<float> strength(entries_.size(), 1);
  bool any_is_uneven = false;
  for_arcs(network, limits, [&](Vertex head, Vertex tail, double chance) {
    if (entries_[head].count++ > 0 && chance != into[head].most) {
      entries_[head].is_uneven = 1;
      any_is_uneven = true;
    }
    into[head].most = std::max(into[head].most, chance);
    into[head].sum += chance;
    strength[tail] += static_cast<float>(chance);
  });
  std::uint32_t arcs = 0;
  for (Vertex vertex = 0; vertex < entries_.size(); ++vertex) {
    Entry& entry = entries_[vertex];
    const auto [most, sum, placed] = into[vertex];
    entry.start = std::exchange(arcs, arcs + entry.count);
    entry.growth = static_cast<float>(sum);
    if (entry.count > 0 && (threshold_ || most <= most_to_skip))
      entry.skip = static_cast<float>(1 / (threshold_ ? std::min(1.0, sum) : std::log1p(-most)));
    entry.cutoff = quantised(entry.skip == 0 ? most : 1 - activity(entry));
    entry.count = 0;
  }
  grow_within(limits, tails_, arcs);
  grow_within(limits, tests_, any_is_uneven ? arcs : 0);
  for_arcs(network, limits, [&](Vertex head, Vertex tail, double chance) {
    const std::uint32_t arc = entries_[head].start + entries_[head].count++;
    tails_[arc] = tail;
    if (!any_is_uneven) return;
    Arrivals& all = into[head];
    tests_[arc] = quantised(threshold_                 ? (all.placed += chance) / all.sum
                            : entries_[head].skip == 0 ? chance
                                                       : chance / all.most);
  });
  promise_.resize(selection_.costs.size());
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const Coins& coins = network.coins;
    if (coins.decision(link) == no_decision) continue;
    promise_[coins.decision(link)] += static_cast<float>(coins.raised(link) - coins.chance(link)) *
                                      strength[network.links[link].head];
  }
}

void ReverseSampler::read_feeds(const Limits& limits) {
  const Network& network = *selection_.network;
  std::vector<std::pair<Vertex, Feed>> more;
  std::vector<std::uint8_t> is_used(selection_.costs.size());
  std::vector<std::uint8_t> is_fed(entries_.size());
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const auto [head, tail, two_way] = network.links[link];
    if (tail != Network::source) continue;
    const Feed feed{network.coins.decision(link), quantised(network.coins.chance(link)),
                    quantised(network.coins.raised(link))};
    ++feed_count_;
    needs_a_seed_ &= network.coins.chance(link) == 0;
    choices_repeat_ |= feed.choice != no_decision && std::exchange(is_used[feed.choice], 1) == 1;
    if (std::exchange(is_fed[head], 1) == 0) {
      entries_[head].feed = feed;
      continue;
    }
    entries_[head].has_more_feeds = 1;
    more.emplace_back(head, feed);
  }
  if (more.empty()) return;
  more_feeds_ = Lists<Feed>(entries_.size(), limits, [&](auto put) {
    for (const auto& [vertex, feed] : more) put(vertex, feed);
  });
}

double ReverseSampler::activity(const Entry& entry) const {
  if (entry.count == 0) return 0;
  if (entry.skip == 0) return 1;
  const double skip = entry.skip;
  return threshold_ ? 1 / skip : -std::expm1(entry.count / skip);
}

void ReverseSampler::split_mass(const Limits& limits) {
  const Network& network = *selection_.network;
  std::vector<double> exact(entries_.size());
  Ticker ticker(limits);
  running_mass_.reserve(selection_.groups[0].targets.size() + 1);
  for (const auto [vertex, weight] : selection_.groups[0].targets) {
    ticker.tick();
    const Entry& entry = entries_[vertex];
    const double share = entry.has_more_feeds == 1 ? 1 : activity(entry);
    exact[vertex] += weight * (1 - share);
    running_mass_.push_back(running_mass_.back() + weight * share);
  }
  exact_gains_.resize(selection_.costs.size());
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const auto [head, tail, two_way] = network.links[link];
    if (tail != Network::source) continue;
    const Coins& coins = network.coins;
    exact_base_ += exact[head] * coins.chance(link);
    if (coins.decision(link) != no_decision)
      exact_gains_[coins.decision(link)] += exact[head] * (coins.raised(link) - coins.chance(link));
  }
}

ReverseSampler::Draws::Draws(const ReverseSampler& sampler, std::uint64_t first, std::uint64_t of,
                             std::uint64_t stream, Scratch& scratch, const Limits& limits)
    : sampler_(sampler),
      scratch_(scratch),
      limits_(limits),
      random_(member(stream, first)),
      stratum_(static_cast<double>(first)),
      width_(sampler.sampled_mass() / static_cast<double>(of)) {
  assert(sampler.sampled_mass() > 0);
  const std::vector<double>& mass = sampler.running_mass_;
  target_ =
      std::upper_bound(mass.begin() + 1, mass.end() - 1, stratum_ * width_) - mass.begin() - 1;
  scratch.seen.resize(sampler.entries_.size());
  scratch.queue.resize(sampler.entries_.size() + 1);
  scratch.choices.resize(sampler.feed_count_ + 1);
  limits.check();
}

inline void ReverseSampler::Draws::visit(Vertex vertex) {
  scratch_.queue[scratch_.size] = vertex;
  scratch_.size += 1U - std::exchange(scratch_.seen[vertex], 1);
  __builtin_prefetch(&sampler_.entries_[vertex]);
}

inline void ReverseSampler::Draws::begin() {
  std::uint8_t* seen = scratch_.seen.data();
  for (const Vertex vertex : std::span(scratch_.queue).first(std::exchange(scratch_.size, 0)))
    seen[vertex] = 0;
  const double point =
      std::min((stratum_++ + random_.uniform()) * width_, sampler_.sampled_mass() * (1 - 1e-15));
  while (sampler_.running_mass_[target_ + 1] <= point) ++target_;
  visit(sampler_.selection_.groups[0].targets[target_].vertex);
  found_ = depth_ = 0;
  ++entered[0];
  work[0] += work_a_set;
}

inline bool ReverseSampler::Draws::take_feeds(Vertex vertex, const std::uint8_t* made) {
  const auto take = [&](const Feed& feed) {
    if (feed.chance != 0 || feed.raised != certain) {
      const std::uint32_t luck = draw(random_);
      if (luck < feed.chance || luck >= feed.raised) return luck < feed.chance;
    }
    scratch_.choices[found_++] = feed.choice;
    return made != nullptr && made[feed.choice] == 1;
  };
  const Entry& entry = sampler_.entries_[vertex];
  return take(entry.feed) ||
         (entry.has_more_feeds == 1 && std::ranges::any_of(sampler_.more_feeds_[vertex], take));
}

/// A target is known to try an arc. Returns the work.
inline std::uint32_t ReverseSampler::Draws::step_back(Vertex vertex, bool is_target) {
  const Entry& entry = sampler_.entries_[vertex];
  const Vertex* tails = sampler_.tails_.data() + entry.start;
  const std::uint32_t* tests = entry.is_uneven == 1 ? &sampler_.tests_[entry.start] : nullptr;
  const std::uint32_t count = entry.count;
  if (entry.skip == 0) {
    for (std::uint32_t arc = 0; arc < count; ++arc) {
      if (draw(random_) < (tests != nullptr ? tests[arc] : entry.cutoff)) visit(tails[arc]);
    }
    return work_a_try * count;
  }
  is_target &= entry.has_more_feeds == 0;
  const double luck = random_.uniform();
  if (!is_target && luck * certain < entry.cutoff) return 0;
  if (sampler_.threshold_) {
    const std::uint32_t pick = draw(random_);
    visit(
        tails[tests != nullptr ? std::upper_bound(tests, tests + count - 1, pick) - tests
                               : static_cast<std::ptrdiff_t>(std::uint64_t{pick} * count >> 31U)]);
    return work_a_jump;
  }
  // The gaps between the arcs that are tried are geometric.
  const double skip = entry.skip;
  const double idle = is_target ? entry.cutoff / double{certain} : 0;
  double gap = skip * (idle > 0.99 ? std::log1p(-luck * sampler_.activity(entry))
                                   : std::log(idle + luck * (1 - idle)));
  std::uint32_t jumps = 1;
  for (std::uint32_t arc = 0; gap < count - arc; ++jumps) {
    arc += static_cast<std::uint32_t>(gap);
    if (tests == nullptr || draw(random_) < tests[arc]) visit(tails[arc]);
    ++arc;
    // As ln u ≤ u − 1, most gaps that are too long need no logarithm.
    const double next = random_.uniform();
    gap = skip * (next - 1);
    if (gap < count - arc) gap = skip * std::log(next);
  }
  return work_a_jump * jumps;
}

ReverseSampler::Draws::Fate ReverseSampler::Draws::next(const std::uint8_t* made,
                                                        const Thinning& thinning) {
  begin();
  float growth = 0;  // That is expected of those in the queue.
  float next_size = 4;
  for (std::uint32_t at = 0, fed = 0; at < scratch_.size; ++at) {
    const std::uint32_t fresh = scratch_.size - fed;
    work[depth_] += work_a_vertex * fresh / 2.0;
    for (; fed < scratch_.size; ++fed) {
      const Entry& entry = sampler_.entries_[scratch_.queue[fed]];
      if (take_feeds(scratch_.queue[fed], made)) return Fate::met;
      growth += entry.growth;
      __builtin_prefetch(sampler_.tails_.data() + entry.start);
    }
    for (; static_cast<float>(fed) + growth >= next_size && depth_ + 1 < depths; next_size *= 2) {
      ++entered[++depth_];
      const unsigned bits = thinning[depth_] - thinning[depth_ - 1];
      if (bits > 0 && random_.next() >> (64 - bits) != 0) return Fate::dropped;
    }
    growth -= sampler_.entries_[scratch_.queue[at]].growth;
    const std::uint32_t spent = work_a_vertex / 2 + step_back(scratch_.queue[at], at == 0);
    work[depth_] += spent;
    if ((unpolled_ += spent) < 100'000) continue;
    unpolled_ = 0;
    limits_.check();
  }
  if (sampler_.choices_repeat_) {
    const auto first = scratch_.choices.begin();
    const auto last = first + static_cast<std::ptrdiff_t>(found_);
    std::sort(first, last);
    found_ = std::unique(first, last) - first;
  }
  return Fate::whole;
}

}  // namespace oddsmith::sampling
