#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "model/network/arcs.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

using Literals = std::vector<Literal>;

constexpr std::size_t most_flat_literals = 64;
constexpr std::size_t most_parallel_rules = 16;

bool holds(const Literals& sorted, Literal literal) {
  return std::binary_search(sorted.begin(), sorted.end(), literal);
}

/// An atom with one rule stands for that rule's body.
void flatten(const Formula& formula, Guard guard, Literals& flat) {
  for (const Literal literal : guard) {
    const Formula::Rules rules = formula.rules(literal.node());
    const bool is_conjunction =
        !literal.negated() && !rules.empty() && ++rules.begin() == rules.end();
    if (is_conjunction && flat.size() < most_flat_literals) {
      flat.push_back(always);  // Counts the steps, so that a long chain ends.
      flatten(formula, *rules.begin(), flat);
    } else {
      flat.push_back(literal);
    }
  }
}

Literals flattened(const Formula& formula, Guard guard) {
  Literals flat;
  flatten(formula, guard, flat);
  std::erase(flat, always);
  sort_distinct(flat);
  return flat;
}

/// The bodies of an atom's rules, if a few of them all need one thing.
std::vector<Literals> ways_that_overlap(const Formula& formula, Literal atom) {
  std::vector<Literals> ways;
  for (const Guard body : formula.rules(atom.node())) {
    if (atom.negated() || ways.size() == most_parallel_rules) return {};
    ways.push_back(flattened(formula, body));
  }
  const auto is_in_all = [&](Literal literal) {
    return std::ranges::all_of(ways, [&](const Literals& way) { return holds(way, literal); });
  };
  if (ways.size() < 2 || std::ranges::none_of(ways[0], is_in_all)) ways.clear();
  return ways;
}

class VertexSplitter {
 public:
  VertexSplitter(const Formula& formula, ArcGraph& graph, const Limits& limits)
      : formula_(formula), folder_(formula), graph_(graph), ticker_(limits) {
    for (const ArcGraph::Arc& arc : std::exchange(graph.arcs, {})) add(arc);
    add_failing_sources();
    into_.resize(graph.atoms.size());
    out_of_.resize(graph.atoms.size());
    is_event_.resize(graph.atoms.size());
    for (const Vertex vertex : graph.events) is_event_[vertex] = true;
    for (std::uint32_t index = 0; index < graph.arcs.size(); ++index) {
      const ArcGraph::Arc& arc = graph.arcs[index];
      into_[arc.head].push_back(index);
      if (arc.tail != Network::source) out_of_[arc.tail].push_back(index);
    }
  }

  void run() {
    const auto count = static_cast<Vertex>(into_.size());
    std::vector<Literals> coins(count);
    for (Vertex vertex = 0; vertex < count; ++vertex) coins[vertex] = own_coin(vertex);
    std::vector<Vertex> exits(count);
    for (Vertex vertex = 0; vertex < count; ++vertex) exits[vertex] = split(vertex, coins[vertex]);
    for (Vertex vertex = 0; vertex < count; ++vertex) {
      if (coins[vertex].empty()) exits[vertex] = split(vertex, coin_of_dead_end(vertex));
    }
    for (Vertex& event : graph_.events) event = exits[event];
    std::vector<bool> is_fed(graph_.atoms.size());
    const auto is_certain = [&](std::size_t index) {
      return graph_.arcs[index].tail == Network::source && guards_[index].empty();
    };
    std::size_t total = 0;
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      if (is_certain(index)) is_fed[graph_.arcs[index].head] = true;
      total += guards_[index].size();
    }
    std::vector<ArcGraph::Arc> arcs;
    Literals literals;
    literals.reserve(total);
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      const ArcGraph::Arc& arc = graph_.arcs[index];
      const bool is_inner = arc.head >= count;
      if (is_fed[arc.head] && !is_certain(index)) continue;
      literals.insert(literals.end(), guards_[index].begin(), guards_[index].end());
      const Vertex tail = is_inner && is_fed[arc.tail] ? Network::source : arc.tail;
      arcs.push_back({arc.head, tail, Guard(literals).last(guards_[index].size())});
    }
    graph_.arcs = std::move(arcs);
    graph_.literals = std::move(literals);
  }

 private:
  /// Parallel lines may be the rules of one atom, each with the coins of both ends. Such rules get
  /// an arc each.
  void add(const ArcGraph::Arc& arc) {
    ticker_.tick();
    const Literals guard = flattened(formula_, arc.guard);
    std::vector<Literals> ways;
    for (const Literal literal : guard) {
      if (!ways.empty()) break;
      ways = ways_that_overlap(formula_, literal);
      for (Literals& way : ways) {
        std::remove_copy(guard.begin(), guard.end(), std::back_inserter(way), literal);
        sort_distinct(way);
      }
    }
    if (ways.empty()) ways = {guard};
    for (Literals& way : ways) {
      graph_.arcs.push_back({arc.head, arc.tail, {}});
      guards_.push_back(std::move(way));
    }
  }

  /// A source that nothing feeds is no recursive atom, so its coin guards all the arcs out of it.
  /// Each such coin becomes a vertex.
  void add_failing_sources() {
    std::map<Literal, std::vector<Vertex>> heads;
    const std::size_t count = guards_.size();
    for (std::size_t index = 0; index < count; ++index) {
      if (graph_.arcs[index].tail != Network::source) continue;
      for (const Literal literal : guards_[index])
        heads[literal].push_back(graph_.arcs[index].head);
    }
    for (auto& [literal, its] : heads) sort_distinct(its);
    const auto spread = [&](Literal each) {
      return formula_.is_uncertain(each.node()) ? heads[each].size() : 0;
    };
    std::map<Literals, Vertex> made;
    for (std::size_t index = 0; index < count; ++index) {
      Literals& guard = guards_[index];
      if (graph_.arcs[index].tail != Network::source || guard.empty()) continue;
      const Literal widest = std::ranges::max(guard, {}, spread);
      if (spread(widest) < 2) continue;
      Literals coin;
      std::ranges::copy_if(guard, std::back_inserter(coin),
                           [&](Literal each) { return heads[each].size() >= spread(widest); });
      std::erase_if(guard, [&](Literal each) { return holds(coin, each); });
      const auto [entry, is_new] = made.emplace(coin, static_cast<Vertex>(graph_.atoms.size()));
      graph_.arcs[index].tail = entry->second;
      if (!is_new) continue;
      graph_.atoms.push_back(widest.node());
      graph_.arcs.push_back({entry->second, Network::source, {}});
      guards_.push_back(std::move(coin));
    }
  }

  [[nodiscard]] Literals common_to(const std::vector<std::uint32_t>& arcs) {
    Literals all = arcs.empty() ? Literals() : guards_[arcs[0]];
    for (const std::uint32_t index : arcs) {
      ticker_.tick();
      std::erase_if(all, [&](Literal each) { return !holds(guards_[index], each); });
    }
    return all;
  }

  /// What the vertex cannot be fed, or be of use, without. At a dead end that would take in the
  /// coin of its one link too, which is told apart by guarding no arc to another neighbour.
  Literals own_coin(Vertex vertex) {
    Literals coin = common_to(into_[vertex]);
    if (!is_event_[vertex]) std::ranges::copy(common_to(out_of_[vertex]), std::back_inserter(coin));
    sort_distinct(coin);
    std::erase_if(coin, [&](Literal literal) { return !joins_neighbours(vertex, literal); });
    return coin;
  }

  /// Two decisions on one link would need each other, which spoils the bounds. It does not matter
  /// which of the two coins becomes the vertex's.
  Literals coin_of_dead_end(Vertex vertex) {
    const Literals coin = common_to(into_[vertex]);
    const auto has_more = [&](std::uint32_t index) {
      return guards_[index].size() > 1 && has_several_decisions(guards_[index]);
    };
    return !coin.empty() && std::ranges::any_of(into_[vertex], has_more) ? Literals{coin[0]}
                                                                         : Literals();
  }

  [[nodiscard]] bool has_several_decisions(const Literals& guard) const {
    Support support;
    const bool is_small = folder_.gather(guard, support);
    sort_distinct(support.decisions);
    return !is_small || support.decisions.size() > 1;
  }

  bool joins_neighbours(Vertex vertex, Literal literal) {
    std::vector<Vertex> others;
    for (const auto* arcs : {&into_[vertex], &out_of_[vertex]}) {
      for (const std::uint32_t index : *arcs) {
        ticker_.tick();
        const ArcGraph::Arc& arc = graph_.arcs[index];
        if (holds(guards_[index], literal))
          others.push_back(arc.head == vertex ? arc.tail : arc.head);
      }
    }
    return std::ranges::count(others, others[0]) < std::ssize(others);
  }

  /// Returns the vertex that the arcs now leave from.
  Vertex split(Vertex vertex, const Literals& coin) {
    if (coin.empty()) return vertex;
    const auto exit = static_cast<Vertex>(graph_.atoms.size());
    graph_.atoms.push_back(NodeId{graph_.atoms[vertex]});
    for (const auto* arcs : {&into_[vertex], &out_of_[vertex]}) {
      for (const std::uint32_t index : *arcs)
        std::erase_if(guards_[index], [&](Literal each) { return holds(coin, each); });
    }
    for (const std::uint32_t index : out_of_[vertex]) graph_.arcs[index].tail = exit;
    graph_.arcs.push_back({exit, vertex, {}});
    guards_.push_back(coin);
    return exit;
  }

  const Formula& formula_;
  Folder folder_;
  ArcGraph& graph_;
  std::vector<Literals> guards_;  // By arc.
  std::vector<std::vector<std::uint32_t>> into_;
  std::vector<std::vector<std::uint32_t>> out_of_;
  std::vector<bool> is_event_;
  Ticker ticker_;
};

}  // namespace

void split_failing_vertices(const Formula& formula, ArcGraph& graph, const Limits& limits) {
  VertexSplitter(formula, graph, limits).run();
}

}  // namespace oddsmith
