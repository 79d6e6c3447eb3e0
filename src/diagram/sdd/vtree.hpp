#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace oddsmith::sdd {

using Variable = std::uint32_t;

/// A node of a vtree. Variable v is at the leaf v, and the inner nodes follow the leaves.
using Place = std::uint32_t;
inline constexpr Place nowhere = 0xFFFFFFFFU;

/// A local change of a vtree, at an inner node.
enum class Move : std::uint8_t {
  rotate_left,   ///< (a, (b, c)) becomes ((a, b), c).
  rotate_right,  ///< ((a, b), c) becomes (a, (b, c)).
  swap,          ///< (a, b) becomes (b, a).
};

[[nodiscard]] constexpr Move inverse(Move move) {
  if (move == Move::swap) return move;
  return move == Move::rotate_left ? Move::rotate_right : Move::rotate_left;
}

/// A full binary tree with one variable at each leaf. Nothing in it recurses.
class Vtree {
 public:
  struct Join {
    Place left;
    Place right;
  };

  /// Join i makes the inner node `variables + i` from two earlier nodes.
  /// Throws: std::invalid_argument unless that gives one tree.
  Vtree(std::size_t variables, std::span<const Join> joins);

  /// These two have the variables in order from left to right.
  [[nodiscard]] static Vtree balanced(std::size_t variables);
  [[nodiscard]] static Vtree right_linear(std::size_t variables);

  [[nodiscard]] std::size_t variable_count() const { return (nodes_.size() + 1) / 2; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] Place root() const { return root_; }
  [[nodiscard]] bool is_leaf(Place place) const { return nodes_[place].left == nowhere; }
  [[nodiscard]] Place left(Place place) const { return nodes_[place].left; }
  [[nodiscard]] Place right(Place place) const { return nodes_[place].right; }
  [[nodiscard]] Place parent(Place place) const { return nodes_[place].parent; }

  /// The position from left to right, where a node stands between its subtrees.
  [[nodiscard]] std::uint32_t rank(Place place) const { return nodes_[place].rank; }
  /// Whether `inner` is `outer` or below it. `nowhere` is below nothing.
  [[nodiscard]] bool contains(Place outer, Place inner) const {
    return inner != nowhere && nodes_[inner].rank >= nodes_[outer].first &&
           nodes_[inner].rank <= nodes_[outer].last;
  }
  /// The lowest node that contains both. Cost: the shorter of the two ways up to it.
  [[nodiscard]] Place meet(Place a, Place b) const {
    for (Place from_a = a, from_b = b;; from_a = parent(from_a), from_b = parent(from_b)) {
      if (contains(from_a, b)) return from_a;
      if (contains(from_b, a)) return from_b;
    }
  }

  /// The nodes below `top` and itself, each after its children.
  [[nodiscard]] std::vector<Place> postorder(Place top) const;

  [[nodiscard]] bool allows(Move move, Place place) const;
  /// Returns the node that now stands where `place` stood; the inverse move applies there.
  /// Requires: `allows`. Cost: constant for a rotation, the subtree's size for a swap.
  Place apply(Move move, Place place);

 private:
  struct Node {
    Place left = nowhere;
    Place right = nowhere;
    Place parent = nowhere;
    std::uint32_t rank = 0;  // The subtree has those from `first` to `last`.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };

  void adopt(Place place, Place left, Place right);
  void renumber(Place top, std::uint32_t first);

  std::vector<Node> nodes_;
  Place root_ = nowhere;
};

}  // namespace oddsmith::sdd
