#pragma once

#include <cstdint>
#include <vector>

#include "model/coin.hpp"

namespace oddsmith {

using Vertex = std::uint32_t;

/// A graph with uncertain links. An event holds when its vertex is fed: when links that exist lead
/// to it from a source. Components may share coins in a program, so a network answers for single
/// events and their sums, and not in general for joint events.
///
/// A reader states a network as its file has it. Compilers take the **normal form**, in which
/// `source` is the only source, links between the same vertices are neighbours, and components
/// are numbered.
struct Network {
  /// It feeds in every group, and has no number among the vertices.
  static constexpr Vertex source = 0xFFFFFFFFU;

  /// The head is fed if the tail is.
  struct Link {
    Vertex head;
    Vertex tail;
    bool two_way;
  };

  /// Events with sources of their own: those from the last group's `end` up to this one's.
  struct Group {
    std::vector<Vertex> sources;
    std::uint32_t end;
  };

  std::vector<Link> links;
  /// One for each link. It is on where that helps the events: if the link exists or, with
  /// `counts_unfed`, if it does not. Where a stated link has several decisions, they are options of
  /// which the best counts.
  Coins coins;
  std::vector<Vertex> events;  ///< Each event's vertex.
  std::vector<Group> groups;   ///< None in the normal form.
  /// By vertex, and never decreasing. No link joins two components.
  std::vector<std::uint32_t> component;
  /// Whether an event holds when its vertex is not fed, so that a small loss is a sum of its own.
  bool counts_unfed = false;
  /// The linear threshold model: at most one link into each vertex exists, not counting those from
  /// `source`. Such a network has one-way links only, and no normal form.
  bool threshold = false;
  /// Whether each group is one event, which holds if all of its vertices are fed. It is numbered as
  /// the group is, and such a network has no normal form as a whole.
  bool is_joint = false;
  bool blocks = false;  ///< Whether decisions remove their links.
  /// Their chances, if there are several. Each has its own copy of all the vertices and events, one
  /// copy after the other.
  std::vector<double> scenarios = {};
  /// By link, unless it is empty: the first link of the same edge. That the two directions of an
  /// edge fail together only shows in the joint outcome of several groups.
  std::vector<std::uint32_t> twins = {};

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(component.size()); }
  /// For arrays that have room for `source` after the vertices.
  [[nodiscard]] Vertex place(Vertex vertex) const { return vertex == source ? size() : vertex; }

  /// A link whose coin has the chance `raised` once the decision, if it has one, is true.
  void add(Link link, double chance, std::uint32_t decision = no_decision, double raised = 0) {
    links.push_back(link);
    coins.push_back(chance, decision, raised);
  }
};

}  // namespace oddsmith
