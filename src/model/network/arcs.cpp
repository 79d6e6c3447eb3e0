#include "model/network/arcs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/hash_index.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

using Arc = ArcGraph::Arc;

class ArcReader {
 public:
  ArcReader(const Model& model, const Limits& limits)
      : model_(model), formula_(model.formula), ticker_(limits), vertex_of_(formula_.size(), 0) {}

  ArcGraph read(std::span<const Literal> events, bool splits, const Limits& limits) && {
    graph_.literals.reserve(formula_.literal_count() + events.size());
    const auto unfed = std::ranges::find_if(
        events, [&](Literal event) { return formula_.recursive(event.node()) && event.negated(); });
    graph_.counts_unfed = unfed != events.end();
    for (const Literal event : events) {
      const Literal fed = graph_.counts_unfed ? ~event : event;
      const bool recursive = formula_.recursive(event.node());
      if (recursive && graph_.counts_unfed && (fed.negated() || !model_.evidence.empty()))
        throw negation(unfed->node());
      graph_.events.push_back(recursive ? vertex(fed.node()) : lone_vertex(fed));
    }
    for (Vertex head = 0; head < graph_.atoms.size(); ++head) {
      if (!formula_.recursive(graph_.atoms[head])) continue;
      for (const Guard body : formula_.rules(graph_.atoms[head])) read_rule(head, body);
    }
    shorten_paths_to_source();
    keep_reachable();
    if (splits) split_failing_vertices(formula_, graph_, limits);
    split_source_arcs();
    return std::move(graph_);
  }

 private:
  [[nodiscard]] Refusal negation(NodeId atom) const {
    return Refusal(fmt::format("the recursive atom {} is negated", model_.name_of(atom)),
                   model_.place_of(atom));
  }

  Vertex vertex(NodeId atom) {
    if (vertex_of_[atom] == 0) {
      graph_.atoms.push_back(atom);
      vertex_of_[atom] = static_cast<Vertex>(graph_.atoms.size());
    }
    return vertex_of_[atom] - 1;
  }

  /// An event outside any recursion is a network of its own: one vertex, with one arc to the
  /// source.
  Vertex lone_vertex(Literal event) {
    const auto head = static_cast<Vertex>(graph_.atoms.size());
    graph_.atoms.push_back(event.node());
    graph_.arcs.push_back({head, Network::source, {&graph_.literals.emplace_back(event), 1}});
    return head;
  }

  void read_rule(Vertex head, Guard body) {
    ticker_.tick();
    const std::size_t first = graph_.literals.size();
    Vertex tail = Network::source;
    for (const Literal literal : body) {
      if (!formula_.recursive(literal.node())) {
        graph_.literals.push_back(literal);
      } else if (literal.negated()) {
        throw negation(literal.node());
      } else if (tail == Network::source) {
        tail = vertex(literal.node());
      } else {
        throw Refusal(
            fmt::format("a rule for {} needs two recursive atoms at once, {} and {}",
                        model_.name_of(graph_.atoms[head]), model_.name_of(graph_.atoms[tail]),
                        model_.name_of(literal.node())),
            model_.place_of(graph_.atoms[head]));
      }
    }
    if (tail != head) graph_.arcs.push_back({head, tail, Guard(graph_.literals).subspan(first)});
  }

  /// Where a guard leads from either end of its arc straight to the source, the arc leads there
  /// too. So the base rule of a path is no new arc: it is the same arc, arriving at the source.
  void shorten_paths_to_source() {
    std::vector<Arc>& arcs = graph_.arcs;
    HashIndex direct;
    const auto hash = [](Vertex head, Guard guard) {
      std::uint64_t sum = mix(1, head);
      for (const Literal literal : guard) sum = mix(sum, literal.code());
      return sum;
    };
    const auto leaves = [&](Vertex head, Guard guard) {
      return [&arcs, head, guard](std::uint32_t index) {
        return arcs[index].head == head && std::ranges::equal(arcs[index].guard, guard);
      };
    };
    const auto is_direct = [&](Vertex head, Guard guard) {
      return direct.find(hash(head, guard), leaves(head, guard)) != HashIndex::absent;
    };
    for (std::uint32_t i = 0; i < arcs.size(); ++i) {
      if (arcs[i].tail != Network::source) continue;
      direct.intern(hash(arcs[i].head, arcs[i].guard), i, leaves(arcs[i].head, arcs[i].guard));
    }
    for (Arc& arc : arcs) {
      if (arc.tail == Network::source) continue;
      if (is_direct(arc.head, arc.guard)) {
        arc.tail = arc.head;
      } else if (is_direct(arc.tail, arc.guard)) {
        arc.tail = Network::source;
      }
    }
    std::erase_if(arcs, [](const Arc& arc) { return arc.tail == arc.head; });
  }

  void keep_reachable() {
    std::vector<Arc>& arcs = graph_.arcs;
    std::ranges::stable_sort(arcs, {}, &Arc::head);
    std::vector<bool> reached(graph_.atoms.size());
    std::vector<Vertex> stack = graph_.events;
    while (!stack.empty()) {
      const Vertex head = stack.back();
      stack.pop_back();
      if (head == Network::source || reached[head]) continue;
      reached[head] = true;
      for (auto arc = std::ranges::lower_bound(arcs, head, {}, &Arc::head);
           arc != arcs.end() && arc->head == head; ++arc) {
        stack.push_back(arc->tail);
      }
    }
    std::erase_if(arcs, [&](const Arc& arc) { return !reached[arc.head]; });
  }

  /// An arc to the source that one atom guards becomes an arc for each rule of that atom, so that a
  /// vertex may have any number of ways to be fed.
  void split_source_arcs() {
    std::vector<Arc> split;
    for (const Arc& arc : graph_.arcs) {
      if (arc.tail != Network::source || arc.guard.size() != 1 || arc.guard[0].negated() ||
          formula_.kind(arc.guard[0].node()) != Formula::Kind::atom) {
        split.push_back(arc);
        continue;
      }
      for (const Guard body : formula_.rules(arc.guard[0].node())) {
        ticker_.tick();
        split.push_back({arc.head, arc.tail, body});
      }
    }
    graph_.arcs = std::move(split);
  }

  const Model& model_;
  const Formula& formula_;
  Ticker ticker_;
  std::vector<Vertex> vertex_of_;  // By node, from 1.
  ArcGraph graph_;
};

}  // namespace

ArcGraph read_arcs(const Model& model, std::span<const Literal> events, bool splits,
                   const Limits& limits) {
  return ArcReader(model, limits).read(events, splits, limits);
}

}  // namespace oddsmith
