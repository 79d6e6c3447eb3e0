#pragma once

#include <vector>

#include "diagram/bdd/reorder/walk.hpp"
#include "diagram/bdd/settings.hpp"

namespace oddsmith::bdd {

/// The variables that one pass sifts: those that have nodes, the widest first.
[[nodiscard]] std::vector<Variable> sifting_candidates(const Walk& walk,
                                                       const Reordering& settings);

/// What the three siftings share. Adjacent variables can be tied into blocks, which move as one
/// and are never split by another block.
class BlockSifter {
 public:
  /// The levels from `first` up to, but without, `end`.
  struct Block {
    Level first;
    Level end;
    [[nodiscard]] Level length() const { return end - first; }
  };

  /// Whether the variables at `upper` and `upper + 1` belong together.
  using TieTest = bool (*)(Swapper& swapper, Level upper);

  /// A moving block takes in each neighbour that passes `should_tie`, if one is given.
  BlockSifter(Walk& walk, const Reordering& settings, TieTest should_tie = nullptr);

  [[nodiscard]] Block block_at(Level level) const;
  /// Ties `variable` to, or frees it from, the variable now below it.
  void set_tied(Variable variable, bool tied) { tied_to_next_[variable] = tied; }

  /// Tries the block of `variable` higher and lower, and leaves it where the size is least.
  /// Returns the block as it then is.
  Block sift(Variable variable);

  /// Sifts each candidate that no earlier block took in, and calls `after(variable)` on it.
  template <class After>
  void sift_each_block(const Reordering& settings, After after) {
    std::vector<bool> done(walk_->levels());
    for (const Variable variable : sifting_candidates(*walk_, settings)) {
      if (walk_->exhausted()) return;
      if (done[variable]) continue;
      const Block block = sift(variable);
      for (Level level = block.first; level < block.end; ++level)
        done[walk_->order()[level]] = true;
      after(variable);
    }
  }

 private:
  void explore(Variable variable, bool down);
  bool exchange(Block upper, Block lower);

  Walk* walk_;
  double max_growth_;
  TieTest should_tie_;
  std::vector<bool> tied_to_next_;
};

}  // namespace oddsmith::bdd
