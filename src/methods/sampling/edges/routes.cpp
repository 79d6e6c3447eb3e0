#include "methods/sampling/edges/routes.hpp"

#include <algorithm>
#include <queue>

#include "support/lists.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double most_copied_links = 2e7;
constexpr float no_way = std::numeric_limits<float>::infinity();
constexpr Vertex unseen = ~Vertex{0};

}  // namespace

class Routes::Builder {
 public:
  Builder(const Selection& selection, Routes& routes, const Limits& limits)
      : network_(*selection.network), routes_(routes), ticker_(limits, 100) {
    const auto count = static_cast<std::uint32_t>(network_.links.size());
    limits.reserve(std::size_t{count} * 44);
    routes.coins_ = &network_.coins;
    routes.repairs_.reserve(count);
    routes.arcs_.reserve(2 * std::size_t{count});
    for (std::uint32_t link = 0; link < count; ++link) {
      ticker_.tick();
      const Odds& usual = network_.coins[link].odds.front();
      const Odds& raised = network_.coins[link].odds.back();
      const Probability added = usual.on < 0.5L ? raised.on - usual.on : usual.off - raised.off;
      routes.repairs_.push_back(added > 0 ? Chance(static_cast<double>(added / usual.off),
                                                   static_cast<double>(raised.off / usual.off))
                                          : Chance(0, 1));
      routes.has_repairs |= added > 0;
      // The search tries likely links first, and those that need choosing last.
      const auto likely = static_cast<float>(usual.on + 0.01L * raised.on);
      lengths_.push_back(raised.on > 0 ? 0.03F - std::log(std::max(likely, 1e-30F)) : no_way);
      routes.is_undirected &= network_.links[link].two_way || is_from_source(link);
    }
    ends_ = Lists<End>(selection.vertices(), limits, [&](auto put) {
      for (std::uint32_t link = 0; link < count; ++link) {
        const Network::Link& ends = network_.links[link];
        if (lengths_[link] == no_way) continue;
        put(ends.head, {network_.place(ends.tail), link});
        put(network_.place(ends.tail), {ends.head, link});
      }
    });
  }

  void add(const Selection::Group& group) {
    measure_distances(group.sources);
    find_blocks(group.sources);
    const auto first = static_cast<Vertex>(routes_.size() - 1);
    const auto number = [&](Vertex vertex) {
      return rank_[vertex] == 0 ? 0 : first + rank_[vertex];
    };
    std::vector<std::pair<float, End>> ways;
    for (const Vertex head : std::span(order_).subspan(1)) {
      ticker_.tick();
      ways.clear();
      for (const End& end : ends_[head]) {
        if (rank_[end.other] == unseen || end.other == head || !leads(end.link, head)) continue;
        if (rank_[end.other] < rank_[head] || block_[rank_[end.other]] == block_[rank_[head]])
          ways.emplace_back(distance_[end.other] + lengths_[end.link], end);
      }
      std::ranges::sort(ways, {},
                        [](const auto& way) { return std::pair(way.first, way.second.link); });
      for (const auto& [length, end] : ways) {
        const Odds& odds = network_.coins[end.link].odds.front();
        routes_.arcs_.push_back(
            {number(end.other), end.link,
             Chance(static_cast<double>(odds.on), static_cast<double>(odds.off))});
      }
      routes_.starts_.push_back(static_cast<std::uint32_t>(routes_.arcs_.size()));
    }
    for (const auto [vertex, weight] : group.targets) {
      if (rank_[vertex] == unseen) {
        routes_.out_of_reach += weight;
      } else if (rank_[vertex] != 0 && weight > 0) {
        routes_.targets.push_back({number(vertex), weight});
      }
    }
  }

 private:
  struct End {
    Vertex other;
    std::uint32_t link;
  };

  [[nodiscard]] bool is_from_source(std::uint32_t link) const {
    return network_.links[link].tail == Network::source;
  }
  [[nodiscard]] bool leads(std::uint32_t link, Vertex to) const {
    return network_.links[link].two_way || network_.links[link].head == to;
  }

  /// Dijkstra's algorithm.
  void measure_distances(std::span<const Vertex> starts) {
    using Entry = std::pair<float, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    distance_.assign(network_.size() + 1, no_way);
    for (const Vertex start : starts) queue.emplace(distance_[start] = 0, start);
    while (!queue.empty()) {
      ticker_.tick();
      const auto [length, from] = queue.top();
      queue.pop();
      if (length > distance_[from]) continue;
      for (const auto [to, link] : ends_[from]) {
        if (length + lengths_[link] < distance_[to] && leads(link, to))
          queue.emplace(distance_[to] = length + lengths_[link], to);
      }
    }
  }

  /// Ranks what can be fed in depth-first order, with all sources as the root, and gives each rank
  /// the biconnected block that joins it to its parent (Hopcroft and Tarjan). A simple path from a
  /// source enters a vertex within that block.
  void find_blocks(std::span<const Vertex> starts) {
    rank_.assign(distance_.size(), unseen);
    for (const Vertex start : starts) rank_[start] = 0;
    order_.assign(1, 0);
    std::vector<Vertex> low{0};
    std::vector<Vertex> parent{0};
    std::vector<std::pair<Vertex, std::uint32_t>> path;
    for (const Vertex start : starts) path.emplace_back(start, 0);
    while (!path.empty()) {
      ticker_.tick();
      const auto [vertex, next] = path.back();
      const Vertex rank = rank_[vertex];
      if (next == ends_[vertex].size()) {
        low[parent[rank]] = std::min(low[parent[rank]], low[rank]);
        path.pop_back();
        continue;
      }
      ++path.back().second;
      const Vertex other = ends_[vertex][next].other;
      low[rank] = std::min(low[rank], rank_[other]);
      if (rank_[other] != unseen || distance_[other] == no_way) continue;
      rank_[other] = static_cast<Vertex>(order_.size());
      order_.push_back(other);
      low.push_back(rank);
      parent.push_back(rank);
      path.emplace_back(other, 0);
    }
    block_.assign(order_.size(), 0);
    for (Vertex rank = 1; rank < order_.size(); ++rank)
      block_[rank] = low[rank] >= parent[rank] ? rank : block_[parent[rank]];
  }

  const Network& network_;
  Routes& routes_;
  Ticker ticker_;
  std::vector<float> lengths_;  // By link.
  Lists<End> ends_;
  std::vector<float> distance_;
  std::vector<Vertex> rank_;
  std::vector<Vertex> order_;  // This and the blocks are by rank.
  std::vector<Vertex> block_;
};

std::optional<Routes> Routes::of(const Selection& selection, const Limits& limits) {
  const auto size = static_cast<double>(selection.network->links.size() + selection.vertices());
  if (static_cast<double>(selection.groups.size() - 1) * size > most_copied_links)
    return std::nullopt;
  Routes routes;
  Builder builder(selection, routes, limits);
  for (const Selection::Group& group : selection.groups) builder.add(group);
  std::ranges::stable_sort(routes.targets, {}, &Selection::Target::vertex);
  return routes;
}

}  // namespace oddsmith::sampling
