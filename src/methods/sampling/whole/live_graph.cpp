#include "methods/sampling/whole/live_graph.hpp"

namespace oddsmith::sampling {
namespace {

constexpr std::uint32_t no_entry = 0xFFFFFFFFU;

}  // namespace

void LiveGraph::draw(const Worlds& worlds, std::size_t group, double total, Worlds::Search& search,
                     std::vector<std::uint32_t>& numbers) {
  const Selection& selection = worlds.selection();
  numbers.resize(selection.vertices());
  search.reached.reset(selection.vertices());
  search.order.clear();
  starts.assign(1, 0);
  arcs.clear();
  weights.assign(1, 0);
  const auto add = [&](Vertex vertex, std::uint32_t link) {
    if (search.reached.add(vertex)) {
      search.order.push_back(vertex);
      numbers[vertex] = static_cast<std::uint32_t>(search.order.size());
    }
    arcs.push_back({numbers[vertex], link});
  };
  for (const Vertex source : selection.groups[group].sources) add(source, no_decision);
  for (std::size_t next = 0; next < search.order.size();) {
    const Vertex from = search.order[next++];
    starts.push_back(static_cast<std::uint32_t>(arcs.size()));
    weights.push_back(static_cast<float>(worlds.weight(group, from) / total));
    search.work += 8 + worlds.arcs(from).size();
    for (const Worlds::Arc& arc : worlds.arcs(from)) {
      if (worlds.exists(arc, search))
        add(arc.to, arc.chance != arc.raised ? arc.link : no_decision);
    }
  }
  starts.push_back(static_cast<std::uint32_t>(arcs.size()));
}

/// Numbers the vertices depth first or, `broadly`, breadth first.
void Bottlenecks::explore(const LiveGraph& graph, const Coins& coins, const Strategy& is_gone,
                          bool broadly) {
  entries_.clear();
  rivals_.clear();
  path_.clear();
  numbers_.assign(graph.weights.size(), no_entry);
  const auto enter = [&](std::uint32_t vertex, std::uint32_t parent, std::uint32_t link) {
    const auto own = numbers_[vertex] = static_cast<std::uint32_t>(entries_.size());
    entries_.push_back({vertex, parent, link, no_entry, parent, own, parent, parent});
    entries_.back().weight = graph.weights[vertex];
    path_.emplace_back(own, graph.starts[vertex]);
  };
  enter(0, 0, no_decision);
  for (std::size_t front = 0; front < path_.size();) {
    auto& [from, next] = broadly ? path_[front] : path_.back();
    if (next == graph.starts[entries_[from].vertex + 1]) {
      broadly ? void(++front) : path_.pop_back();
      continue;
    }
    const auto [to, link] = graph.arcs[next++];
    if (link != no_decision && is_gone[coins.decision(link)] == 1) continue;
    if (numbers_[to] == no_entry) {
      enter(to, from, link);
    } else if (!broadly) {
      const auto index = static_cast<std::uint32_t>(rivals_.size());
      rivals_.emplace_back(from, std::exchange(entries_[numbers_[to]].last_rival, index));
    }
  }
}

/// On the way up from a vertex, through those that are numbered above `linked`.
std::uint32_t Bottlenecks::least_semi(std::uint32_t from, std::uint32_t linked) {
  for (std::uint32_t at = from; entries_[at].ancestor > linked; at = entries_[at].ancestor)
    chain_.push_back(at);
  for (; !chain_.empty(); chain_.pop_back()) {
    Entry& own = entries_[chain_.back()];
    const Entry& above = entries_[own.ancestor];
    if (entries_[above.label].semi < entries_[own.label].semi) own.label = above.label;
    own.ancestor = above.ancestor;
  }
  return entries_[entries_[from].label].semi;
}

void Bottlenecks::find_dominators() {
  for (auto own = static_cast<std::uint32_t>(entries_.size()); own-- > 1;) {
    for (std::uint32_t at = entries_[own].last_rival; at != no_entry; at = rivals_[at].second) {
      const std::uint32_t from = rivals_[at].first;
      entries_[own].semi = std::min(entries_[own].semi, from <= own ? from : least_semi(from, own));
    }
  }
  for (Entry& entry : entries_) {
    while (entry.dominator > entry.semi) entry.dominator = entries_[entry.dominator].dominator;
  }
}

double Bottlenecks::find(const LiveGraph& graph, const Coins& coins, const Strategy& is_gone,
                         bool loosely) {
  explore(graph, coins, is_gone, loosely);
  find_dominators();
  for (std::size_t own = entries_.size(); own-- > 1;) {
    entries_[entries_[own].dominator].weight += entries_[own].weight;
    entries_[entries_[own].dominator].size += entries_[own].size;
  }
  for (Entry& entry : std::span(entries_).subspan(1)) {
    std::uint32_t& next = entries_[entry.dominator].next_place;
    entry.place = std::exchange(next, next + entry.size);
    entry.next_place = entry.place + 1;
  }
  // An arc is the only way in if all the others come from what its head dominates.
  found_.clear();
  for (const Entry& entry : entries_) {
    std::uint32_t at = entry.last_rival;
    if (entry.link == no_decision) continue;
    while (at != no_entry && entries_[rivals_[at].first].place - entry.place < entry.size)
      at = rivals_[at].second;
    if (at == no_entry) found_.push_back({entry.link, static_cast<float>(entry.weight)});
  }
  return entries_[0].weight;
}

}  // namespace oddsmith::sampling
