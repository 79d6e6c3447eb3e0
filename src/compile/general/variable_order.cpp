#include "compile/general/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

#include "compile/elimination.hpp"
#include "model/fold.hpp"

namespace oddsmith {
namespace {

using Layout = std::vector<std::uint32_t>;  // Vertices in order.
constexpr std::uint32_t unset = 0xFFFFFFFFU;

/// The rules as a graph. Its vertices are the atoms and the leaves that several rules use; a leaf
/// that only one rule uses goes wherever that rule does.
class RuleGraph {
 public:
  explicit RuleGraph(const GeneralProblem& problem)
      : problem_(problem), formula_(problem.formula), vertex_of_(formula_.size(), unset) {
    std::vector<std::uint32_t> uses(formula_.size());
    for (const Literal root : problem.roots) uses[leader(root.node())] += 2;
    each_rule([&](NodeId, Guard body) {
      for (const Literal literal : body) ++uses[leader(literal.node())];
    });
    for (const NodeId each : problem.dependencies.nodes()) {
      const NodeId node = leader(each);
      if (vertex_of_[node] != unset || (is_leaf(node) && uses[node] == 1)) continue;
      vertex_of_[node] = static_cast<std::uint32_t>(nodes_.size());
      nodes_.push_back(node);
    }
    graph_ = InteractionGraph(std::vector(nodes_.size(), 1.0F));
    each_rule([&](NodeId head, Guard body) {
      std::uint32_t previous = vertex_of_[head];
      for (const Literal literal : body) {
        const std::uint32_t vertex = vertex_of_[leader(literal.node())];
        if (vertex == unset) continue;
        graph_.connect(vertex_of_[head], vertex);
        graph_.connect(std::exchange(previous, vertex), vertex);
      }
    });
  }

  /// Each subtree of a tree decomposition in one piece, the largest first.
  [[nodiscard]] Layout by_decomposition(std::uint64_t seed, const Limits& limits) const {
    Random random(seed);
    const Elimination tree = InteractionGraph(graph_).eliminate(Greed::min_fill, random, limits);
    const std::uint32_t root = graph_.size();
    std::vector<std::uint32_t> sizes(root + 1, 1);
    std::vector<std::vector<std::uint32_t>> children(root + 1);
    for (const std::uint32_t vertex : tree.order) {
      const std::uint32_t parent = std::min(tree.parent[vertex], root);
      sizes[parent] += sizes[vertex];
      children[parent].push_back(vertex);
    }
    Layout layout;
    for (std::vector<std::uint32_t> stack{root}; !stack.empty();) {
      const std::uint32_t vertex = stack.back();
      stack.pop_back();
      if (vertex != root) layout.push_back(vertex);
      std::ranges::sort(children[vertex], std::greater<>(),
                        [&](std::uint32_t child) { return sizes[child]; });
      stack.insert(stack.end(), children[vertex].begin(), children[vertex].end());
    }
    return layout;
  }

  /// A bag for each rule, below that of its vertex that is eliminated first; then one for each
  /// vertex; then a root.
  [[nodiscard]] std::vector<LeafBag> bags(std::uint64_t seed, const Limits& limits) const {
    Random random(seed);
    const Elimination tree = InteractionGraph(graph_).eliminate(Greed::min_fill, random, limits);
    const Layout position = inverse(tree.order);
    std::vector<LeafBag> bags;
    each_rule([&](NodeId head, Guard body) {
      LeafBag& bag = bags.emplace_back(LeafBag{{}, position[vertex_of_[head]]});
      for (const Literal literal : body) {
        const NodeId node = leader(literal.node());
        if (vertex_of_[node] == unset) {
          bag.leaves.push_back(node);
        } else {
          bag.parent = std::min<std::size_t>(bag.parent, position[vertex_of_[node]]);
        }
      }
    });
    const std::size_t rules = bags.size();
    for (const std::uint32_t vertex : tree.order) {
      const std::uint32_t parent = tree.parent[vertex];
      bags.push_back({LeafOrder(is_leaf(nodes_[vertex]) ? 1 : 0, nodes_[vertex]),
                      parent == Elimination::no_parent ? graph_.size() : position[parent]});
    }
    for (LeafBag& bag : bags) bag.parent += rules;
    bags.emplace_back();
    return bags;
  }

  /// Grows one region, always by the vertex that adds least to its border. This suits meshes.
  [[nodiscard]] Layout by_frontier(const Limits& limits) const {
    Layout layout;
    std::vector<int> unseen(
        graph_.size());  // Neighbours that are neither placed nor on the border.
    for (std::uint32_t v = 0; v < graph_.size(); ++v)
      unseen[v] = static_cast<int>(graph_.neighbours(v).size());
    std::vector<std::uint32_t> since(graph_.size(), unset);
    std::vector<bool> placed(graph_.size());
    using Rank = std::tuple<int, std::uint32_t, std::uint32_t>;
    std::priority_queue<Rank, std::vector<Rank>, std::greater<>> border;
    Ticker ticker(limits);
    const auto see = [&](std::uint32_t vertex) {
      if (since[vertex] != unset) return;
      since[vertex] = static_cast<std::uint32_t>(layout.size());
      border.emplace(unseen[vertex], since[vertex], vertex);
      for (const std::uint32_t other : graph_.neighbours(vertex)) {
        ticker.tick();
        --unseen[other];
        if (since[other] != unset && !placed[other])
          border.emplace(unseen[other], since[other], other);
      }
    };
    std::vector<std::uint32_t> visited(graph_.size(), unset);
    for (std::uint32_t start = 0; start < graph_.size(); ++start) {
      if (!placed[start]) see(farthest(farthest(start, visited), visited));
      while (!border.empty()) {
        const std::uint32_t vertex = std::get<2>(border.top());
        border.pop();
        if (placed[vertex]) continue;
        placed[vertex] = true;
        layout.push_back(vertex);
        for (const std::uint32_t other : graph_.neighbours(vertex)) see(other);
      }
    }
    return layout;
  }

  /// As a depth-first walk from the events finishes them.
  [[nodiscard]] Layout by_derivation() const {
    Layout layout(graph_.size());
    std::iota(layout.begin(), layout.end(), 0U);
    return layout;
  }

  /// The sum, over all cuts of a layout, of 2^(vertices on the smaller side of the cut's border).
  [[nodiscard]] double breadth(const Layout& layout) const {
    const Layout position = inverse(layout);
    std::vector<int> ahead(layout.size() + 1);
    std::vector<int> behind(layout.size() + 1);
    for (const std::uint32_t vertex : layout) {
      std::uint32_t first = position[vertex];
      std::uint32_t last = first;
      for (const std::uint32_t other : graph_.neighbours(vertex)) {
        first = std::min(first, position[other]);
        last = std::max(last, position[other]);
      }
      ++behind[position[vertex]], --behind[last];
      ++ahead[first], --ahead[position[vertex]];
    }
    std::partial_sum(ahead.begin(), ahead.end(), ahead.begin());
    std::partial_sum(behind.begin(), behind.end(), behind.begin());
    double total = 0;
    for (std::size_t i = 0; i < layout.size(); ++i)
      total += std::exp2(std::min({ahead[i], behind[i], 900}));
    return total;
  }

  /// Turns a layout so that heads mostly come above their bodies, where building on a diagram is
  /// cheapest, and gives each leaf its place.
  [[nodiscard]] LeafOrder leaves(const Layout& layout) const {
    const Layout position = inverse(layout);
    std::int64_t upright = 0;
    std::vector<std::pair<std::uint64_t, NodeId>> places;
    for (const std::uint32_t vertex : layout) {
      if (is_leaf(nodes_[vertex]))
        places.emplace_back(2ULL * position[vertex] << 32U, nodes_[vertex]);
    }
    each_rule([&](NodeId head, Guard body) {
      const std::uint32_t own = position[vertex_of_[head]];
      std::uint32_t first = own;
      std::uint32_t last = own;
      for (const Literal literal : body) {
        const std::uint32_t vertex = vertex_of_[leader(literal.node())];
        if (vertex == unset) continue;
        first = std::min(first, position[vertex]);
        last = std::max(last, position[vertex]);
        if (!is_leaf(literal.node())) upright += own < position[vertex] ? 1 : -1;
      }
      // At the end with more neighbours a vertex would stay open for long anyway, so a rule goes to
      // the other.
      const bool early =
          graph_.neighbours(layout[first]).size() < graph_.neighbours(layout[last]).size();
      const std::uint64_t place =
          (2ULL * (early ? first : last) + 1) << 32U | (early ? last : first);
      for (const Literal literal : body) {
        if (vertex_of_[leader(literal.node())] == unset)
          places.emplace_back(place, leader(literal.node()));
      }
    });
    std::ranges::stable_sort(places, {}, [](const auto& place) { return place.first; });
    if (upright < 0) std::ranges::reverse(places);
    LeafOrder order;
    for (const auto& place : places) order.push_back(place.second);
    return order;
  }

 private:
  [[nodiscard]] bool is_leaf(NodeId node) const {
    return formula_.kind(node) == Formula::Kind::outcome ||
           formula_.kind(node) == Formula::Kind::decision;
  }
  [[nodiscard]] NodeId leader(NodeId node) const {
    if (formula_.kind(node) != Formula::Kind::outcome) return node;
    return formula_.variables()[formula_.variable_of(node)].first;
  }

  template <class Visit>
  void each_rule(Visit visit) const {
    for (const NodeId node : problem_.dependencies.nodes()) {
      for (const Guard body : formula_.rules(node)) visit(node, body);
    }
  }

  static Layout inverse(const Layout& layout) {
    Layout position(layout.size());
    for (std::uint32_t i = 0; i < layout.size(); ++i) position[layout[i]] = i;
    return position;
  }

  /// `visited` holds, by vertex, the start of the last search that came there.
  std::uint32_t farthest(std::uint32_t start, std::vector<std::uint32_t>& visited) const {
    std::vector<std::uint32_t> queue{start};
    visited[start] = start;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const std::uint32_t other : graph_.neighbours(queue[next])) {
        if (std::exchange(visited[other], start) != start) queue.push_back(other);
      }
    }
    return queue.back();
  }

  const GeneralProblem& problem_;
  const Formula& formula_;
  std::vector<std::uint32_t> vertex_of_;  // By node.
  std::vector<NodeId> nodes_;             // By vertex.
  InteractionGraph graph_{{}};
};

}  // namespace

std::vector<LeafOrder> leaf_orders(const GeneralProblem& problem, const CompileSettings& settings,
                                   const Limits& limits) {
  const RuleGraph graph(problem);
  std::vector<std::pair<double, Layout>> layouts;
  const auto consider = [&](OrderKind kind, auto make) {
    if (settings.order != OrderKind::automatic && settings.order != kind) return;
    Layout layout = make();
    layouts.emplace_back(graph.breadth(layout), std::move(layout));
  };
  consider(OrderKind::decomposition, [&] { return graph.by_decomposition(settings.seed, limits); });
  consider(OrderKind::frontier, [&] { return graph.by_frontier(limits); });
  consider(OrderKind::derivation, [&] { return graph.by_derivation(); });
  std::ranges::stable_sort(layouts, {}, [](const auto& layout) { return layout.first; });
  std::vector<LeafOrder> orders;
  for (const auto& layout : layouts) {
    LeafOrder order = graph.leaves(layout.second);
    if (std::ranges::find(orders, order) == orders.end()) orders.push_back(std::move(order));
  }
  return orders;
}

std::vector<LeafBag> leaf_bags(const GeneralProblem& problem, std::uint64_t seed,
                               const Limits& limits) {
  return RuleGraph(problem).bags(seed, limits);
}

}  // namespace oddsmith
