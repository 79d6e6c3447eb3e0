#pragma once

#include <span>
#include <vector>

#include "model/fold.hpp"
#include "model/model.hpp"
#include "model/network/network.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// A formula read as a graph: recursive atoms are vertices, and each of their rules is an arc to
/// the one recursive atom in its body, or to the source, guarded by the other literals.
struct ArcGraph {
  struct Arc {
    Vertex head;
    Vertex tail;
    Guard guard;
  };

  ArcGraph() = default;
  ArcGraph(ArcGraph&&) = default;  // The guards point into `literals`, so there are no copies.

  std::vector<Arc> arcs;      ///< Those that an event can reach and that can shorten its path.
  std::vector<NodeId> atoms;  ///< By vertex.
  std::vector<Vertex> events;
  std::vector<Literal> literals;
  bool counts_unfed = false;  ///< Whether the events are the negations of their vertices.
};

/// Throws: Refusal if a rule has two recursive atoms or negates one, or only some of the recursive
/// events are negated.
/// If it `splits`, vertices with a coin of their own are split as below.
[[nodiscard]] ArcGraph read_arcs(const Model& model, std::span<const Literal> events, bool splits,
                                 const Limits& limits);

/// Where all the arcs into a vertex, or out of it, need the same thing, that is a coin of the
/// vertex. This splits each such vertex in two, which share its atom, with one arc for that coin
/// between.
void split_failing_vertices(const Formula& formula, ArcGraph& graph, const Limits& limits);

}  // namespace oddsmith
