#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "model/network/network.hpp"
#include "support/disjoint_sets.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// Up to this many decisions, all the links between two vertices become one coin each way.
inline constexpr std::size_t max_merged_decisions = 3;

/// The normal form of a stated network, for some of its events. Each group gets a copy of the part
/// that lies on a path from its sources to its events.
/// Requires: no thresholds. Cost: about linear in the links, for each group.
[[nodiscard]] Network normal_form(const Network& stated, std::span<const std::uint32_t> events,
                                  bool counts_unfed, const Limits& limits);

/// By event: whether a path to it takes a link that has a decision.
[[nodiscard]] std::vector<bool> decided_events(const Network& network, const Limits& limits);

/// The same network with at most one decision on a link, as parallel links. Nothing unless each
/// decision just gives its links a further, independent chance, or those of a link are one of the
/// `bundles`, as `Choices` has them.
[[nodiscard]] std::optional<Network> with_single_decisions(const Network& network,
                                                           std::span<const std::uint32_t> bundles);

// The two steps to a normal form, which programs take too.

/// Gives the network `count` vertices, numbered by component, and renumbers its events and the
/// ends of the arcs. Returns the new numbers.
template <class Arc>
std::vector<Vertex> number_by_component(std::size_t count, std::vector<Arc>& arcs,
                                        Network& network) {
  DisjointSets connected(count);
  for (const Arc& arc : arcs) {
    if (arc.tail != Network::source) connected.unite(arc.head, arc.tail);
  }
  std::vector<std::pair<Vertex, Vertex>> order(count);
  for (Vertex old = 0; old < count; ++old) order[old] = {connected.find(old), old};
  std::sort(order.begin(), order.end());
  std::vector<Vertex> number(count);
  for (Vertex i = 0; i < count; ++i) {
    number[order[i].second] = i;
    const bool starts = i > 0 && order[i].first != order[i - 1].first;
    network.component.push_back(i == 0 ? 0 : network.component.back() + (starts ? 1 : 0));
  }
  for (Vertex& event : network.events) event = number[event];
  for (Arc& arc : arcs) {
    arc.head = number[arc.head];
    if (arc.tail != Network::source) arc.tail = number[arc.tail];
  }
  return number;
}

/// Calls `visit(run, head, tail)` for each run of arcs between two vertices. `head` is the lower.
template <class Arc, class Visit>
void for_each_pair(std::vector<Arc>& arcs, Visit visit) {
  const auto ends = [](const Arc& arc) -> std::pair<Vertex, Vertex> {
    return std::minmax(arc.head, arc.tail);
  };
  std::ranges::stable_sort(arcs, {}, ends);
  for (std::span<const Arc> rest = arcs; !rest.empty();) {
    std::size_t count = 1;
    while (count < rest.size() && ends(rest[count]) == ends(rest[0])) ++count;
    visit(rest.first(count), ends(rest[0]).first, ends(rest[0]).second);
    rest = rest.subspan(count);
  }
}

/// Adds the links between two vertices. `forth` feeds the head, and `back`, which has the same
/// decisions, feeds the tail.
void add_pair(Vertex head, Vertex tail, Coin forth, Coin back, Network& network);

}  // namespace oddsmith
