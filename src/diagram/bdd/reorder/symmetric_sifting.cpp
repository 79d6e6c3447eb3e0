// Symmetric sifting. Symmetric variables tend to be best side by side, so each holds the other in
// place when they move one at a time. Here those that meet are tied, and go on together.

#include <vector>

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/symmetry.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {

void sift_symmetric(Walk& walk, const Reordering& settings) {
  BlockSifter sifter(walk, settings, symmetric);
  std::vector<bool> done(walk.levels());
  for (const Variable variable : sifting_candidates(walk, settings)) {
    if (walk.exhausted()) return;
    if (done[variable]) continue;
    const BlockSifter::Block block = sifter.sift(variable);
    for (Level level = block.first; level < block.end; ++level) done[walk.order()[level]] = true;
  }
}

}  // namespace oddsmith::bdd
