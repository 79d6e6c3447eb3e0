#pragma once

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"

namespace oddsmith::sampling {

/// Builds a plan greedily on whole worlds, with whole paths as moves where links exist only if
/// chosen. It sees from the sources what an exploration from the targets cannot: a way across a
/// wide network, or the few links that cut a giant cluster off. With a `shortlist` it goes on to
/// improve the plan, and lists the choices of all moves that came close. Requires: `plan` is empty.
/// Throws: LimitReached, and then `plan` has the best so far.
void search_worlds(const Selection& selection, double budget, std::uint64_t stream,
                   const Context& context, Plan& plan, Plan* shortlist = nullptr);

}  // namespace oddsmith::sampling
