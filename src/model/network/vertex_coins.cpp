#include <algorithm>
#include <iterator>

#include "model/network/arcs.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

using Literals = std::vector<Literal>;

constexpr std::size_t most_flat_literals = 64;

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

class VertexSplitter {
 public:
  VertexSplitter(const Formula& formula, ArcGraph& graph, const Limits& limits)
      : graph_(graph),
        into_(graph.atoms.size()),
        out_of_(graph.atoms.size()),
        is_event_(graph.atoms.size()),
        ticker_(limits) {
    for (const Vertex vertex : graph.events) is_event_[vertex] = true;
    for (std::uint32_t index = 0; index < graph.arcs.size(); ++index) {
      ticker_.tick();
      const ArcGraph::Arc& arc = graph.arcs[index];
      Literals& guard = guards_.emplace_back();
      flatten(formula, arc.guard, guard);
      std::erase(guard, always);
      sort_distinct(guard);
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
