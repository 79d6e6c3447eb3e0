#pragma once

#include <vector>

#include "compile/general/node_functions.hpp"
#include "compile/sdd/event_sdd.hpp"

namespace oddsmith::incremental {

/// The diagrams of some events, with the decisions replaced by constants and, if it is lazy, some
/// coins too. A node is built only if the strategy lets it matter, and again only if something that
/// it uses has changed.
class TrendDiagram {
 public:
  TrendDiagram(const Formula& formula, std::vector<Literal> events, const SddSpace& space,
               bool lazy, const Limits& limits);

  /// Brings the events up to date, with `assumed` for each outcome that is not restored. That can
  /// only raise their atoms' probabilities if it is true, and only lower them if it is false.
  /// Returns whether an event has changed.
  bool update(const Strategy& strategy, bool assumed);
  [[nodiscard]] const std::vector<sdd::Sdd>& roots() const { return roots_; }

  /// The assumed outcomes that can matter under the last strategy, the worst assumption first.
  [[nodiscard]] std::vector<NodeId> doubtful(bool assumed) const;
  /// Makes an outcome uncertain again, until the search leaves the node at `depth`.
  void restore(NodeId outcome, std::size_t depth);
  void backtrack(std::size_t depth);

 private:
  [[nodiscard]] sdd::Sdd leaf_function(NodeId leaf, bool assumed) const;
  void restore_negated();
  [[nodiscard]] std::vector<bool> possible_nodes() const;
  void find_needed();
  void update_atoms(std::uint32_t index);

  const Formula& formula_;
  std::vector<Literal> events_;
  const SddSpace& space_;
  const Limits& limits_;
  Dependencies dependencies_;
  NodeFunctions<sdd::Manager> functions_;
  std::vector<sdd::Sdd> roots_;
  std::vector<std::uint32_t> decisions_;  // Those that the events depend on.
  Strategy strategy_;
  std::vector<NodeId> needed_;  // The nodes that can matter under it, nearest to the events first.
  std::vector<bool> is_needed_;
  std::vector<bool> built_;     // By group.
  std::vector<bool> changed_;   // By node, in the last update.
  std::vector<bool> restored_;  // By node.
  std::vector<std::pair<std::size_t, NodeId>> trail_;
  std::vector<sdd::Sdd> before_;
};

}  // namespace oddsmith::incremental
