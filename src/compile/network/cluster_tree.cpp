#include "compile/network/cluster_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "compile/elimination.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t hopeless_width = 24;
/// Ties are vertices numbered past the network's own, in a component of their own.
constexpr std::uint32_t ties = 0xFFFFFFFFU;
/// A vertex in more clusters than this is ranked by their number, which is cheaper to know.
constexpr std::size_t crowded = 24;

}  // namespace

ClusterTree::ClusterTree(const Network& network, const Degrees& degrees,
                         std::span<const Site> sites)
    : network_(&network), degrees_(&degrees), site_count_(sites.size()), clusters_(sites.size()) {
  for (std::size_t i = 0; i < sites.size(); ++i) {
    Cluster& cluster = clusters_[i];
    const auto add = [&](const Boundary& terminals) {
      degrees.merge(cluster.boundary, terminals, trial_.boundary);
      cluster.boundary = trial_.boundary;
    };
    for (const std::uint32_t index : sites[i].links) {
      const Network::Link& link = network.links[index];
      add(terminals_of(link));
      if (link.tail == Network::source) continue;
      ++cluster.links;
      if (!link.two_way) ++cluster.one_way_links;
    }
    for (const std::uint32_t event : sites[i].events) add({{network.events[event], 1, 0}});
    const auto first_tie = static_cast<Vertex>(network.size());
    for (const std::uint32_t tie : sites[i].ties) add({{first_tie + tie, 1, 0}});
    estimate(cluster);
  }
}

std::uint32_t ClusterTree::component(Vertex vertex) const {
  return vertex < network_->component.size() ? network_->component[vertex] : ties;
}

// The logarithm of the number of states is close to the number of entries, each fed or not, plus a
// share of the pairs of an entry and an exit: 0.13 for partitions and 0.41 for preorders. A cluster
// with few links cannot tell all the pairs apart.
void ClusterTree::estimate(Cluster& cluster) const {
  const auto links = static_cast<float>(cluster.links);
  const float directed = std::min(1.0F, 2 * cluster.one_way_links / (links + 1));
  const float share = 0.13F + 0.28F * directed;
  cluster.plain_states = cluster.token_states = 0;
  auto at = cluster.boundary.begin();
  while (at != cluster.boundary.end() && component(at->vertex) != ties) {
    float entries = 0;
    float exits = 0;
    float both = 0;
    const std::uint32_t current = component(at->vertex);
    for (; at != cluster.boundary.end() && component(at->vertex) == current; ++at) {
      const bool entry = at->leaving > 0 && degrees_->is_entry(*at);
      const bool exit = at->arriving > 0 && degrees_->is_exit(*at);
      entries += entry ? 1 : 0;
      exits += exit ? 1 : 0;
      both += entry && exit ? 1 : 0;
    }
    const float pairs = std::min(share * (entries * exits - both), 0.7F * links);
    const float plain = std::exp2(std::min(std::min(entries, links + 1) + pairs, 45.0F));
    cluster.plain_states += plain;
    if (network_->is_joint) continue;  // It has no tokens.
    cluster.token_states += plain * exits * (0.5F + std::max(0.0F, exits - entries));
  }
  if (at == cluster.boundary.end()) return;
  const float tiers = std::exp2(static_cast<float>(cluster.boundary.end() - at));
  cluster.plain_states = std::min(1e15F, (cluster.plain_states + 1) * tiers);
  cluster.token_states = std::min(1e15F, cluster.token_states * tiers);
}

float ClusterTree::join_cost(const Cluster& left, const Cluster& right) {
  return left.plain_states * (right.plain_states + right.token_states) +
         left.token_states * right.plain_states + 4 * (left.plain_states + right.plain_states) + 1;
}

void ClusterTree::combine(std::uint32_t left, std::uint32_t right, Cluster& out) const {
  degrees_->merge(clusters_[left].boundary, clusters_[right].boundary, out.boundary);
  out.left = left;
  out.right = right;
  out.links = clusters_[left].links + clusters_[right].links;
  out.one_way_links = clusters_[left].one_way_links + clusters_[right].one_way_links;
  estimate(out);
}

std::uint32_t ClusterTree::join(std::uint32_t left, std::uint32_t right) {
  combine(left, right, trial_);
  require_narrow(trial_.boundary);
  clusters_.push_back(trial_);
  return static_cast<std::uint32_t>(clusters_.size()) - 1;
}

void ClusterTree::require_narrow(const Boundary& boundary) const {
  for (std::size_t i = hopeless_width; i < boundary.size(); ++i) {
    if (component(boundary[i].vertex) == component(boundary[i - hopeless_width].vertex)) {
      throw Refusal(
          fmt::format("the network is too wide for an exact circuit: no cut of fewer than "
                      "{} vertices was found",
                      hopeless_width));
    }
  }
}

/// Joins the two smallest clusters until one is left.
std::uint32_t ClusterTree::join_all(std::vector<std::uint32_t>& parts) {
  const auto larger = [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(clusters_[a].boundary.size(), a) > std::pair(clusters_[b].boundary.size(), b);
  };
  std::ranges::make_heap(parts, larger);
  while (parts.size() > 1) {
    std::ranges::pop_heap(parts, larger);
    const std::uint32_t smallest = parts.back();
    parts.pop_back();
    std::ranges::pop_heap(parts, larger);
    parts.back() = join(smallest, parts.back());
    std::ranges::push_heap(parts, larger);
  }
  return parts[0];
}

void ClusterTree::eliminate(Random& random, const Limits& limits) {
  const std::size_t vertex_count = degrees_->vertex_count();
  std::vector<std::vector<std::uint32_t>> around(vertex_count);  // May list joined clusters.
  std::vector<std::uint32_t> live_count(vertex_count);
  std::vector<bool> joined(2 * site_count_);
  std::vector<std::uint32_t> closed;
  const auto enlist = [&](std::uint32_t cluster) {
    if (clusters_[cluster].boundary.empty()) closed.push_back(cluster);
    for (const Terminal& at : clusters_[cluster].boundary) {
      around[at.vertex].push_back(cluster);
      ++live_count[at.vertex];
    }
  };
  const auto live = [&](Vertex vertex) -> std::vector<std::uint32_t>& {
    std::erase_if(around[vertex], [&](std::uint32_t cluster) { return joined[cluster]; });
    return around[vertex];
  };

  EliminationQueue queue(vertex_count);
  std::vector<std::size_t> seen(vertex_count);
  std::size_t visit = 0;
  const auto rerank = [&](Vertex vertex) {
    double rank = random.uniform() + 1e6 + live_count[vertex];
    if (live_count[vertex] <= crowded) {
      rank = random.uniform();
      ++visit;
      for (const std::uint32_t cluster : live(vertex)) {
        for (const Terminal& at : clusters_[cluster].boundary) {
          if (std::exchange(seen[at.vertex], visit) != visit) ++rank;
        }
      }
    }
    queue.rank(vertex, rank);
  };
  for (std::uint32_t site = 0; site < site_count_; ++site) enlist(site);
  for (Vertex vertex = 0; vertex < vertex_count; ++vertex) rerank(vertex);
  Ticker ticker(limits, 1000);
  std::vector<std::uint32_t> parts;
  while (const std::optional<Vertex> vertex = queue.next()) {
    ticker.tick();
    if (live_count[*vertex] == 0) continue;
    parts = live(*vertex);
    for (const std::uint32_t part : parts) {
      joined[part] = true;
      for (const Terminal& at : clusters_[part].boundary) --live_count[at.vertex];
    }
    const std::uint32_t whole = join_all(parts);
    enlist(whole);
    for (const Terminal& at : clusters_[whole].boundary) rerank(at.vertex);
  }
  if (!closed.empty()) join_all(closed);
}

/// The sites connected with `start`, nearest first. Marks them as seen, and empties their vertices.
std::vector<std::uint32_t> ClusterTree::breadth_first(
    std::uint32_t start, std::vector<std::vector<std::uint32_t>>& sites_at,
    std::vector<bool>& seen) const {
  std::vector<std::uint32_t> order{start};
  seen[start] = true;
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Terminal& at : clusters_[order[next]].boundary) {
      for (const std::uint32_t site : std::exchange(sites_at[at.vertex], {})) {
        if (!seen[site]) order.push_back(site);
        seen[site] = true;
      }
    }
  }
  return order;
}

bool ClusterTree::join_lengthwise(const Limits& limits) {
  Ticker ticker(limits);
  std::vector<std::vector<std::uint32_t>> outward(degrees_->vertex_count());
  for (std::uint32_t site = 0; site < site_count_; ++site) {
    ticker.tick();
    for (const Terminal& at : clusters_[site].boundary) outward[at.vertex].push_back(site);
  }
  std::vector<std::vector<std::uint32_t>> back = outward;
  std::vector<bool> seen_outward(site_count_);
  std::vector<bool> seen_back(site_count_);
  std::vector<std::uint32_t> closed;
  for (std::uint32_t site = 0; site < site_count_; ++site) {
    if (seen_outward[site]) continue;
    const std::uint32_t end = breadth_first(site, outward, seen_outward).back();
    std::uint32_t whole = end;
    for (const std::uint32_t next : breadth_first(end, back, seen_back)) {
      ticker.tick();
      if (next == end) continue;
      combine(whole, next, trial_);
      if (trial_.boundary.size() > hopeless_width) return false;
      whole = static_cast<std::uint32_t>(clusters_.size());
      clusters_.push_back(trial_);
    }
    closed.push_back(whole);
  }
  if (!closed.empty()) join_all(closed);
  return true;
}

/// ((a, b), c) becomes ((c, b), a), which changes the boundary of the inner join alone.
void ClusterTree::try_rotation(Cluster& top, std::uint64_t choice, float tolerance) {
  if ((choice & 1U) != 0 || top.left < site_count_) std::swap(top.left, top.right);
  if (top.left < site_count_) std::swap(top.left, top.right);
  if (top.left < site_count_) return;
  Cluster& inner = clusters_[top.left];
  if (inner.boundary.empty()) return;  // Separate networks stay apart.
  if ((choice & 2U) != 0) std::swap(inner.left, inner.right);
  const Cluster& a = clusters_[inner.left];
  const Cluster& b = clusters_[inner.right];
  const Cluster& c = clusters_[top.right];
  combine(top.right, inner.right, trial_);
  if (join_cost(c, b) + join_cost(trial_, a) <
      tolerance * (join_cost(a, b) + join_cost(inner, c))) {
    top.right = inner.left;
    std::swap(inner, trial_);
  }
}

void ClusterTree::anneal(std::size_t sweeps, Random& random, const Limits& limits) {
  Ticker ticker(limits, 120);
  for (std::size_t sweep = 1; sweep <= sweeps; ++sweep) {
    const double heat = 0.35 * std::pow(1 - static_cast<double>(sweep) / sweeps, 2);
    for (std::size_t node = site_count_; node < clusters_.size(); ++node) {
      ticker.tick();
      const double luck = random.uniform();
      const auto tolerance = static_cast<float>(1.0001 + heat * luck / (1.01 - luck));
      try_rotation(clusters_[node], random.next(), tolerance);
    }
  }
}

double ClusterTree::products() const {
  double total = 0;
  for (std::size_t node = site_count_; node < clusters_.size(); ++node) {
    total += join_cost(clusters_[clusters_[node].left], clusters_[clusters_[node].right]);
  }
  return total;
}

Decomposition ClusterTree::decomposition() const {
  std::vector<std::uint32_t> order;  // Parents first.
  std::vector<std::uint32_t> stack;
  if (clusters_.size() > site_count_) stack.push_back(clusters_.size() - 1);
  while (!stack.empty()) {
    const std::uint32_t node = stack.back();
    stack.pop_back();
    if (node < site_count_) continue;
    order.push_back(node);
    stack.insert(stack.end(), {clusters_[node].left, clusters_[node].right});
  }
  assert(site_count_ == 0 || order.size() == site_count_ - 1);  // Each site is joined once.
  Decomposition tree{{}, products()};
  std::vector<std::uint32_t> number(clusters_.size());
  for (std::uint32_t site = 0; site < site_count_; ++site) number[site] = site;
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    number[*node] = static_cast<std::uint32_t>(site_count_ + tree.joins.size());
    tree.joins.push_back({number[clusters_[*node].left], number[clusters_[*node].right]});
  }
  return tree;
}

}  // namespace oddsmith
