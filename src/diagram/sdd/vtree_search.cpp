#include "diagram/sdd/engine.hpp"

#include <limits>

namespace oddsmith::sdd {
namespace {

constexpr double max_growth = 1.3;
constexpr double least_gain = 0.01;  // Of a pass, for another to follow.

/// Two inner nodes, one above the other, can arrange their three subtrees in twelve ways. Rotating
/// at the upper one and swapping at the lower one in turn passes through all, in a cycle.
class Fragment {
 public:
  /// `leftish` tells whether the lower node is the left child of `top`.
  Fragment(Engine& engine, Place top, bool leftish)
      : engine_(engine), top_(top), leftish_(leftish), least_(size()) {}

  /// Walks each way until the diagrams have grown too much, and ends on the best arrangement.
  void improve() {
    explore(1, 11);
    if (reach_ < 11) {
      const int seen = reach_;
      go_to(0);
      explore(-1, 11 - seen);
    }
    go_to(best_);
  }

 private:
  [[nodiscard]] std::size_t size() const { return engine_.store().size(); }

  void explore(int direction, int steps) {
    for (reach_ = 0; reach_ < steps && step(direction, 1000 + 20 * std::uint64_t{least_});) {
      ++reach_;
      if (size() < least_) {
        least_ = size();
        best_ = position_;
      }
      if (static_cast<double>(size()) > max_growth * static_cast<double>(least_) + 8) break;
    }
  }

  void go_to(int position) {
    while (position_ != position &&
           step(position < position_ ? -1 : 1, std::numeric_limits<std::uint64_t>::max())) {
    }
  }

  bool step(int direction, std::uint64_t effort) {
    const bool rotates = (position_ % 2 == 0) == (direction > 0);
    const Place lower = leftish_ ? engine_.vtree().left(top_) : engine_.vtree().right(top_);
    const Move rotation = leftish_ ? Move::rotate_right : Move::rotate_left;
    const std::optional<Place> moved = rotates ? engine_.restructure(rotation, top_, effort)
                                               : engine_.restructure(Move::swap, lower, effort);
    if (!moved) return false;
    if (rotates) {
      top_ = *moved;
      leftish_ = !leftish_;
    }
    position_ += direction;
    return true;
  }

  Engine& engine_;
  Place top_;
  bool leftish_;
  std::size_t least_;
  int position_ = 0;
  int best_ = 0;
  int reach_ = 0;
};

}  // namespace

void search_vtree(Engine& engine, const Limits& limits) {
  const Vtree& vtree = engine.vtree();
  for (bool gaining = true; gaining;) {
    const auto before = static_cast<double>(engine.store().size());
    for (const Place place : vtree.postorder(vtree.root())) {
      const Place parent = vtree.parent(place);
      if (vtree.is_leaf(place) || parent == nowhere) continue;
      limits.check();
      Fragment(engine, parent, vtree.left(parent) == place).improve();
    }
    gaining = static_cast<double>(engine.store().size()) < (1 - least_gain) * before;
  }
}

}  // namespace oddsmith::sdd
