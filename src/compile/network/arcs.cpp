#include "compile/network/arcs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "compile/unfit.hpp"
#include "support/hash_index.hpp"

namespace oddsmith {
namespace {

using Arc = ArcGraph::Arc;

class ArcReader {
 public:
  ArcReader(const Model& model, const Limits& limits)
      : model_(model), formula_(model.formula), ticker_(limits), vertex_of_(formula_.size(), 0) {}

  ArcGraph read(std::span<const Literal> events) && {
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
    for (Vertex from = 0; from < graph_.atoms.size(); ++from) {
      if (!formula_.recursive(graph_.atoms[from])) continue;
      for (const Guard body : formula_.rules(graph_.atoms[from])) read_rule(from, body);
    }
    shorten_paths_to_source();
    keep_reachable();
    split_source_arcs();
    return std::move(graph_);
  }

 private:
  [[nodiscard]] Unfit negation(NodeId atom) const {
    return Unfit(fmt::format("the recursive atom {} is negated", model_.name_of(atom)),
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
    const auto from = static_cast<Vertex>(graph_.atoms.size());
    graph_.atoms.push_back(event.node());
    graph_.arcs.push_back({from, Network::source, {&graph_.literals.emplace_back(event), 1}});
    return from;
  }

  void read_rule(Vertex from, Guard body) {
    ticker_.tick();
    const std::size_t first = graph_.literals.size();
    Vertex to = Network::source;
    for (const Literal literal : body) {
      if (!formula_.recursive(literal.node())) {
        graph_.literals.push_back(literal);
      } else if (literal.negated()) {
        throw negation(literal.node());
      } else if (to == Network::source) {
        to = vertex(literal.node());
      } else {
        throw Unfit(fmt::format("a rule for {} needs two recursive atoms at once, {} and {}",
                                model_.name_of(graph_.atoms[from]),
                                model_.name_of(graph_.atoms[to]), model_.name_of(literal.node())),
                    model_.place_of(graph_.atoms[from]));
      }
    }
    if (to != from) graph_.arcs.push_back({from, to, Guard(graph_.literals).subspan(first)});
  }

  /// Where a guard leads from either end of its arc straight to the source, the arc leads there
  /// too. So the base rule of a path is no new arc: it is the same arc, arriving at the source.
  void shorten_paths_to_source() {
    std::vector<Arc>& arcs = graph_.arcs;
    HashIndex direct;
    const auto hash = [](Vertex from, Guard guard) {
      std::uint64_t sum = mix(1, from);
      for (const Literal literal : guard) sum = mix(sum, literal.code());
      return sum;
    };
    const auto leaves = [&](Vertex from, Guard guard) {
      return [&arcs, from, guard](std::uint32_t index) {
        return arcs[index].from == from && std::ranges::equal(arcs[index].guard, guard);
      };
    };
    const auto is_direct = [&](Vertex from, Guard guard) {
      return direct.find(hash(from, guard), leaves(from, guard)) != HashIndex::absent;
    };
    for (std::uint32_t i = 0; i < arcs.size(); ++i) {
      if (arcs[i].to != Network::source) continue;
      direct.intern(hash(arcs[i].from, arcs[i].guard), i, leaves(arcs[i].from, arcs[i].guard));
    }
    for (Arc& arc : arcs) {
      if (arc.to == Network::source) continue;
      if (is_direct(arc.from, arc.guard)) {
        arc.to = arc.from;
      } else if (is_direct(arc.to, arc.guard)) {
        arc.to = Network::source;
      }
    }
    std::erase_if(arcs, [](const Arc& arc) { return arc.to == arc.from; });
  }

  void keep_reachable() {
    std::vector<Arc>& arcs = graph_.arcs;
    std::ranges::stable_sort(arcs, {}, &Arc::from);
    std::vector<bool> reached(graph_.atoms.size());
    std::vector<Vertex> stack = graph_.events;
    while (!stack.empty()) {
      const Vertex from = stack.back();
      stack.pop_back();
      if (from == Network::source || reached[from]) continue;
      reached[from] = true;
      for (auto arc = std::ranges::lower_bound(arcs, from, {}, &Arc::from);
           arc != arcs.end() && arc->from == from; ++arc) {
        stack.push_back(arc->to);
      }
    }
    std::erase_if(arcs, [&](const Arc& arc) { return !reached[arc.from]; });
  }

  /// An arc to the source that one atom guards becomes an arc for each rule of that atom, so that a
  /// vertex may have any number of ways to be fed.
  void split_source_arcs() {
    std::vector<Arc> split;
    for (const Arc& arc : graph_.arcs) {
      if (arc.to != Network::source || arc.guard.size() != 1 || arc.guard[0].negated() ||
          formula_.kind(arc.guard[0].node()) != Formula::Kind::atom) {
        split.push_back(arc);
        continue;
      }
      for (const Guard body : formula_.rules(arc.guard[0].node())) {
        ticker_.tick();
        split.push_back({arc.from, arc.to, body});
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

ArcGraph read_arcs(const Model& model, std::span<const Literal> events, const Limits& limits) {
  return ArcReader(model, limits).read(events);
}

}  // namespace oddsmith
