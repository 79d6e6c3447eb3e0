#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "methods/branching/pruner.hpp"
#include "methods/branching/relaxation.hpp"
#include "model/incumbent.hpp"
#include "support/limits.hpp"

namespace oddsmith::branching {

/// Branch and bound on the decisions. It dives from the node with the best bound, and goes depth
/// first whenever too many nodes are waiting.
class Tree {
 public:
  /// With a `collector`, nothing is pruned by value and every feasible strategy is passed to it.
  Tree(const Goal& goal, Relaxation& relaxation, const Limits& limits, Incumbent& incumbent,
       std::function<void(const Strategy&)> collector = {});

  /// Goes on until the search is over, and returns true, or for `rounds` batches of assessments.
  /// Throws: LimitReached, after which it cannot go on.
  bool run(std::uint64_t rounds = std::numeric_limits<std::uint64_t>::max());

 private:
  /// Invariant: each strategy above the cutoff completes some waiting node and is within its bound.
  struct Node {
    Partial partial;
    double bound;
    std::shared_ptr<const Assessment> assessment;  ///< Its own or an ancestor's, if still good.
    bool operator<(const Node& other) const { return bound < other.bound; }
  };

  [[nodiscard]] double cutoff() const { return collector_ ? Incumbent::none : incumbent_.cutoff(); }
  void postpone(Node node);
  void submit(Node node);
  void fill_batch();
  void record_base(const Node& node);
  void expand(Node node);
  void publish_bound();

  const Goal& goal_;
  Relaxation& relaxation_;
  const Limits& limits_;
  Incumbent& incumbent_;
  std::function<void(const Strategy&)> collector_;
  Pruner pruner_;
  std::size_t heap_capacity_;
  std::vector<Node> heap_;
  std::vector<Node> stack_;
  std::vector<Node> batch_;  // To be assessed next.
  Partial before_;
};

}  // namespace oddsmith::branching
