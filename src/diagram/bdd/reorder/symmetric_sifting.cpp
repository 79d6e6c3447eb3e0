// Symmetric sifting. Symmetric variables tend to be best side by side, so each holds the other in
// place when they move one at a time. Here those that meet are tied, and go on together.

#include "diagram/bdd/reorder/block_sifter.hpp"
#include "diagram/bdd/reorder/symmetry.hpp"
#include "diagram/bdd/reorder/techniques.hpp"

namespace oddsmith::bdd {

void sift_symmetric(Walk& walk, const Reordering& settings) {
  BlockSifter(walk, settings, symmetric).sift_each_block(settings, [](Variable) {});
}

}  // namespace oddsmith::bdd
