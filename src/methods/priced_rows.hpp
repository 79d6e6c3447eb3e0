#pragma once

#include "methods/search.hpp"

namespace oddsmith {

/// For a network with probabilities in several sums. It adds each uncertain row's surplus to the
/// objective at a price, which no feasible strategy loses by, and maximises that by fronts. Each
/// round gives a bound and perhaps a feasible strategy. Throws: Refusal; LimitReached.
void bound_by_pricing_rows(SearchJob job);

}  // namespace oddsmith
