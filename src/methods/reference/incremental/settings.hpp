#pragma once

namespace oddsmith {

struct IncrementalSettings {
  bool subset_pruning = true;
  bool validity_check = true;
  /// What the number of coins that the lazy method restores at once is multiplied by at each step.
  double growth = 2;
  bool fallback = true;  ///< Whether `auto` turns to the lazy method where no circuit fits.
};

}  // namespace oddsmith
