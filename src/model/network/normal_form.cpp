#include "model/network/normal_form.hpp"

#include <bit>
#include <cassert>
#include <cmath>

#include "support/invariant.hpp"
#include "support/lists.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

bool same_odds(const Odds& a, const Odds& b) {
  return std::abs(a.on - b.on) <= 1e-17L * a.on && std::abs(a.off - b.off) <= 1e-17L * a.off;
}

bool is_possible(std::span<const Odds> options) {
  return std::ranges::any_of(options, [](const Odds& odds) { return odds.on > 0; });
}

void add_link(const Network::Link& link, Coin coin, Network& network) {
  if (!is_possible(coin.odds)) return;
  const Odds first = coin.odds[0];
  if (std::ranges::all_of(coin.odds, [&](const Odds& odds) { return same_odds(first, odds); }))
    coin = {{}, {first}};
  for (Odds& odds : coin.odds) {
    ensure(odds.is_sound(), "the odds of a link add up to 1");
    if (network.counts_unfed) odds = ~odds;
  }
  network.links.push_back(link);
  network.coins.push_back(coin);
}

/// One direction of a link.
struct LinkArc {
  Vertex head;
  Vertex tail;
  std::uint32_t link;
};

/// The arcs by their tail or by their head, with `source` at its place.
Lists<LinkArc> arcs_by(Vertex LinkArc::*end, const Network& network, const Limits& limits) {
  return {network.size() + 1U, limits, [&](auto put) {
            for (std::uint32_t index = 0; index < network.links.size(); ++index) {
              const auto [head, tail, two_way] = network.links[index];
              const LinkArc forth{head, network.place(tail), index};
              const LinkArc back{forth.tail, head, index};
              put(forth.*end, forth);
              if (two_way) put(back.*end, back);
            }
          }};
}

/// By vertex: whether arcs that `passes` lets through lead there from the `starts`.
template <class Passes>
std::vector<bool> closure(const Lists<LinkArc>& arcs, Vertex LinkArc::*next, std::size_t count,
                          std::vector<Vertex> starts, Passes passes) {
  std::vector<bool> seen(count);
  for (const Vertex start : starts) seen[start] = true;
  while (!starts.empty()) {
    const Vertex vertex = starts.back();
    starts.pop_back();
    for (const LinkArc& arc : arcs[vertex]) {
      if (seen[arc.*next] || !passes(arc)) continue;
      seen[arc.*next] = true;
      starts.push_back(arc.*next);
    }
  }
  return seen;
}

class Normaliser {
 public:
  Normaliser(const Network& stated, const Limits& limits)
      : stated_(stated),
        leaving_(arcs_by(&LinkArc::tail, stated, limits)),
        arriving_(arcs_by(&LinkArc::head, stated, limits)),
        ticker_(limits) {}

  Network make(std::span<const std::uint32_t> events, bool counts_unfed) && {
    normal_.counts_unfed = counts_unfed;
    normal_.events.resize(events.size());
    std::vector<std::vector<std::uint32_t>> wanted(stated_.groups.size());
    for (std::uint32_t i = 0; i < events.size(); ++i) {
      const auto group =
          std::ranges::upper_bound(stated_.groups, events[i], {}, &Network::Group::end);
      wanted.at(group - stated_.groups.begin()).push_back(i);
    }
    for (std::size_t group = 0; group < wanted.size(); ++group)
      copy_group(stated_.groups[group].sources, events, wanted[group]);
    number_by_component(count_, arcs_, normal_);
    for_each_pair(arcs_, [&](std::span<const LinkArc> run, Vertex head, Vertex tail) {
      ticker_.tick();
      if (decisions_of(run).size() <= max_merged_decisions) return merge(run, head, tail);
      std::vector<LinkArc> by_link(run.begin(), run.end());
      std::ranges::sort(by_link, {}, &LinkArc::link);
      for (std::span<const LinkArc> rest = by_link; !rest.empty();) {
        const std::size_t count = rest.size() > 1 && rest[1].link == rest[0].link ? 2 : 1;
        merge(rest.first(count), head, tail);
        rest = rest.subspan(count);
      }
    });
    return std::move(normal_);
  }

 private:
  /// In the place of a link's number: one that always exists.
  static constexpr std::uint32_t certain = 0xFFFFFFFFU;

  /// What certain links lead to is as good as a source, and a source narrows the network.
  void copy_group(std::vector<Vertex> sources, std::span<const std::uint32_t> events,
                  std::span<const std::uint32_t> wanted) {
    const std::size_t count = stated_.size() + 1;
    sources.push_back(stated_.size());
    const auto possible = [&](const LinkArc& arc) {
      ticker_.tick();
      return is_possible(stated_.coins[arc.link].odds);
    };
    const auto fed = closure(leaving_, &LinkArc::head, count, sources, [&](const LinkArc& arc) {
      return std::ranges::all_of(stated_.coins[arc.link].odds,
                                 [](const Odds& odds) { return odds.off == 0; });
    });
    const auto feedable = closure(leaving_, &LinkArc::head, count, sources, possible);
    const auto helps = [&](const LinkArc& arc) {
      return !fed[arc.head] && feedable[arc.tail] && arc.head != arc.tail && possible(arc);
    };
    std::vector<Vertex> targets;
    for (const std::uint32_t i : wanted) targets.push_back(stated_.events[events[i]]);
    const auto needed = closure(arriving_, &LinkArc::tail, count, targets, helps);

    std::vector<Vertex> number(count, Network::source);
    for (Vertex vertex = 0; vertex < count; ++vertex) {
      if (needed[vertex] && !fed[vertex]) number[vertex] = count_++;
    }
    for (Vertex vertex = 0; vertex < count; ++vertex) {
      for (const LinkArc& arc : arriving_[vertex]) {
        if (needed[vertex] && helps(arc))
          arcs_.push_back({number[vertex], number[arc.tail], arc.link});
      }
    }
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      const Vertex vertex = fed[targets[i]] ? count_++ : number[targets[i]];
      normal_.events[wanted[i]] = vertex;
      if (fed[targets[i]]) arcs_.push_back({vertex, Network::source, certain});
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> decisions_of(std::span<const LinkArc> run) const {
    std::vector<std::uint32_t> decisions;
    for (const LinkArc& arc : run) {
      if (arc.link == certain) continue;
      const auto own = stated_.coins[arc.link].decisions;
      decisions.insert(decisions.end(), own.begin(), own.end());
    }
    sort_distinct(decisions);
    return decisions;
  }

  void merge(std::span<const LinkArc> run, Vertex head, Vertex tail) {
    Coin forth{decisions_of(run), {}};
    forth.odds.resize(std::size_t{1} << forth.decisions.size());
    Coin back = forth;
    for (const LinkArc& arc : run) {
      Coin& coin = arc.head == head ? forth : back;
      if (arc.link == certain) {
        coin.odds = {~Odds()};
        continue;
      }
      const CoinView own = stated_.coins[arc.link];
      for (std::size_t option = 0; option < coin.odds.size(); ++option) {
        std::size_t its = 0;
        for (std::size_t i = 0; i < own.decisions.size(); ++i) {
          const auto bit =
              std::ranges::find(coin.decisions, own.decisions[i]) - coin.decisions.begin();
          its |= (option >> bit & 1U) << i;
        }
        coin.odds[option] = coin.odds[option] | own.odds[its];
      }
    }
    add_pair(head, tail, std::move(forth), std::move(back), normal_);
  }

  const Network& stated_;
  Lists<LinkArc> leaving_;
  Lists<LinkArc> arriving_;
  Ticker ticker_;
  Vertex count_ = 0;
  std::vector<LinkArc> arcs_;
  Network normal_;
};

bool has_rivals(std::span<const std::uint32_t> decisions, std::size_t option,
                std::span<const std::uint32_t> bundles) {
  for (std::size_t i = 0; i < decisions.size() && !bundles.empty(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if ((option >> i & option >> j & 1U) != 0 && bundles[decisions[i]] == bundles[decisions[j]])
        return true;
    }
  }
  return false;
}

}  // namespace

// A search from one event crosses a pair of vertices in one direction at most, so only each
// direction's own chance matters. They are made as alike as possible, which saves states.
void add_pair(Vertex head, Vertex tail, Coin forth, Coin back, Network& network) {
  if (tail == Network::source) return add_link({head, tail, false}, std::move(forth), network);
  assert(forth.decisions == back.decisions);
  if (std::ranges::equal(forth.odds, back.odds, &same_odds))
    return add_link({head, tail, true}, std::move(forth), network);
  const bool coupled = forth.decisions.empty();
  if (coupled) {
    if (forth.odds[0] < back.odds[0]) {
      std::swap(head, tail);
      std::swap(forth, back);
    }
    const auto [more, less] = std::pair(forth.odds[0], back.odds[0]);
    const Probability extra = less.on < 0.5L ? more.on - less.on : less.off - more.off;
    // The two may differ by rounding alone, or both be certain.
    forth.odds[0] = extra > 0 && less.off > 0 ? Odds{extra, more.off}.normalised() : Odds();
  }
  add_link({head, tail, false}, std::move(forth), network);
  add_link({tail, head, coupled}, std::move(back), network);
}

Network normal_form(const Network& stated, std::span<const std::uint32_t> events, bool counts_unfed,
                    const Limits& limits) {
  assert(!stated.threshold && !stated.counts_unfed);
  return Normaliser(stated, limits).make(events, counts_unfed);
}

std::vector<bool> decided_events(const Network& network, const Limits& limits) {
  std::vector<Vertex> starts;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    if (network.coins[link].decisions.empty()) continue;
    starts.push_back(network.links[link].head);
    if (network.links[link].two_way) starts.push_back(network.links[link].tail);
  }
  const auto beyond = closure(arcs_by(&LinkArc::tail, network, limits), &LinkArc::head,
                              network.size() + 1U, starts, [](const LinkArc&) { return true; });
  std::vector<bool> decided;
  decided.reserve(network.events.size());
  for (const Vertex vertex : network.events) decided.push_back(beyond[vertex]);
  return decided;
}

std::optional<Network> with_single_decisions(const Network& network,
                                             std::span<const std::uint32_t> bundles) {
  Network split = network;
  split.links.clear();
  split.coins = {};
  split.twins.clear();
  std::vector<std::uint32_t> firsts;
  for (std::size_t index = 0; index < network.links.size(); ++index) {
    const auto [decisions, odds] = network.coins[index];
    const Probability off = odds[0].off;
    for (std::size_t option = 1; option < odds.size(); ++option) {
      const std::size_t lowest = std::size_t{1} << static_cast<unsigned>(std::countr_zero(option));
      if (has_rivals(decisions, option, bundles)) continue;
      const Probability product = odds[option - lowest].off * odds[lowest].off;
      if (odds[option].off > off || std::abs(odds[option].off * off - product) > 1e-12L * product)
        return std::nullopt;
    }
    firsts.push_back(static_cast<std::uint32_t>(split.links.size()));
    auto chance = static_cast<double>(odds[0].on);
    if (decisions.empty() || off == 0) split.add(network.links[index], chance);
    for (std::size_t i = 0; i < decisions.size() && off > 0; ++i) {
      const Odds& alone = odds[std::size_t{1} << i];
      const auto raised = static_cast<double>(i == 0 ? alone.on : 1 - alone.off / off);
      split.add(network.links[index], chance, decisions[i], std::max(chance, raised));
      chance = 0;
    }
    for (std::uint32_t i = 0; !network.twins.empty() && firsts.back() + i < split.links.size(); ++i)
      split.twins.push_back(firsts[network.twins[index]] + i);
  }
  return split;
}

}  // namespace oddsmith
