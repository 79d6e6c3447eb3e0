// Group sifting. Variables can attract each other without being symmetric. After a symmetric sift,
// a block takes in the neighbours that are nearly symmetric to it, and the group is sifted as one.
// The evidence for such a group is weak, so it is dissolved straight afterwards.

#include <vector>

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {
namespace {

constexpr double max_asymmetry = 0.5;
constexpr Level max_group_length = 8;  // Passing one variable costs a swap for each member.

/// Ties the block of `variable` to its attracted neighbours; returns the variables that it tied.
std::vector<Variable> gather(Walk& walk, BlockSifter& sifter, Variable variable) {
  std::vector<Variable> ties;
  for (;;) {
    const BlockSifter::Block block = sifter.block_at(walk.level_of(variable));
    if (block.length() >= max_group_length) return ties;
    const double above = block.first > 0 ? asymmetry(walk.swapper(), block.first - 1) : 1;
    const double below = block.end < walk.levels() ? asymmetry(walk.swapper(), block.end - 1) : 1;
    if (above > max_asymmetry && below > max_asymmetry) return ties;
    ties.push_back(walk.order()[above < below ? block.first - 1 : block.end - 1]);
    sifter.set_tied(ties.back(), true);
  }
}

}  // namespace

void sift_groups(Walk& walk, const Reordering& settings) {
  BlockSifter sifter(walk, settings, symmetric);
  sifter.sift_each_block(settings, [&](Variable variable) {
    const std::vector<Variable> ties = gather(walk, sifter, variable);
    if (!ties.empty()) sifter.sift(variable);
    for (const Variable tied : ties) sifter.set_tied(tied, false);
  });
}

}  // namespace oddsmith::bdd
