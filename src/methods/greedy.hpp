#pragma once

#include "methods/search.hpp"

namespace oddsmith {

/// Looks for a good strategy in a few dozen sweeps, by flipping many promising decisions at a time.
/// It serves problems so large that a search's first dive, one sweep a decision, would take long.
/// Throws: LimitReached.
void improve_greedily(SearchJob& job);

}  // namespace oddsmith
