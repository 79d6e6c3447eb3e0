#include <algorithm>

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {

std::vector<Variable> sifting_candidates(const Walk& walk, const Reordering& settings) {
  const auto width = [&](Variable variable) {
    return walk.swapper().nodes_at(walk.level_of(variable)).size();
  };
  std::vector<Variable> variables;
  for (const Variable variable : walk.order()) {
    if (width(variable) > 0) variables.push_back(variable);
  }
  std::stable_sort(variables.begin(), variables.end(),
                   [&](Variable a, Variable b) { return width(a) > width(b); });
  if (variables.size() > settings.max_sifted) variables.resize(settings.max_sifted);
  return variables;
}

BlockSifter::BlockSifter(Walk& walk, const Reordering& settings, TieTest should_tie)
    : walk_(&walk),
      max_growth_(settings.max_growth),
      should_tie_(should_tie),
      tied_to_next_(walk.levels()) {}

BlockSifter::Block BlockSifter::block_at(Level level) const {
  Block block{level, level + 1};
  while (block.first > 0 && tied_to_next_[walk_->order()[block.first - 1]]) --block.first;
  while (tied_to_next_[walk_->order()[block.end - 1]]) ++block.end;
  return block;
}

bool BlockSifter::exchange(Block upper, Block lower) {
  for (Level offset = 0; offset < lower.length(); ++offset) {
    if (!walk_->move(lower.first + offset, upper.first + offset)) return false;
  }
  return true;
}

void BlockSifter::explore(Variable variable, bool down) {
  Walk::Point best = walk_->here();
  std::vector<Variable> tied_since_best;  // Their partners are not beside them in the best order.
  Block block = block_at(walk_->level_of(variable));
  while (down ? block.end < walk_->levels() : block.first > 0) {
    const Block neighbour = block_at(down ? block.end : block.first - 1);
    const Block upper = down ? block : neighbour;
    const Block lower = down ? neighbour : block;
    if (should_tie_ != nullptr && should_tie_(walk_->swapper(), upper.end - 1)) {
      tied_since_best.push_back(walk_->order()[upper.end - 1]);
      set_tied(tied_since_best.back(), true);
      block = {upper.first, lower.end};
      if (walk_->size() > best.size) continue;
      best = walk_->here();  // Of two equal orders, prefer the one that keeps the larger block.
      tied_since_best.clear();
      continue;
    }
    if (!exchange(upper, lower)) break;
    const Level first = down ? upper.first + lower.length() : upper.first;
    block = {first, first + block.length()};
    if (walk_->improve(best)) tied_since_best.clear();
    if (static_cast<double>(walk_->size()) > max_growth_ * static_cast<double>(best.size)) break;
  }
  walk_->return_to(best);
  for (const Variable tied : tied_since_best) set_tied(tied, false);
}

BlockSifter::Block BlockSifter::sift(Variable variable) {
  Block block = block_at(walk_->level_of(variable));
  bool down = walk_->levels() - block.end < block.first;  // The nearer end first.
  explore(variable, down);
  // A block that grew on its way has yet to see the other side.
  for (bool grew = true; grew;) {
    const Level length = block_at(walk_->level_of(variable)).length();
    down = !down;
    explore(variable, down);
    block = block_at(walk_->level_of(variable));
    grew = block.length() > length;
  }
  return block;
}

// Sifting: each variable in turn is tried at every level, with the others in their order.
void sift(Walk& walk, const Reordering& settings) {
  BlockSifter sifter(walk, settings);
  for (const Variable variable : sifting_candidates(walk, settings)) {
    if (walk.exhausted()) return;
    sifter.sift(variable);
  }
}

}  // namespace oddsmith::bdd
