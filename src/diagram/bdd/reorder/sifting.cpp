// Sifting: each variable in turn is tried at every level, with the others in their order.

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {

void sift(Walk& walk, const Reordering& settings) {
  BlockSifter sifter(walk, settings);
  for (const Variable variable : sifting_candidates(walk, settings)) {
    if (walk.exhausted()) return;
    sifter.sift(variable);
  }
}

}  // namespace oddsmith::bdd
