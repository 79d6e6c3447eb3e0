#pragma once

#include "methods/sampling/context.hpp"
#include "methods/sampling/whole/race.hpp"
#include "model/network/selection.hpp"

namespace oddsmith::sampling {

struct Blockade {
  Plan plan;
  double gain = 0;           ///< Its estimate, on the worlds that chose it.
  double bound = unlimited;  ///< On the mean gain of any plan.
  double reach = 0;          ///< With nothing removed, on those worlds.
  std::uint64_t worlds = 0;  ///< That the plan was chosen on.
  Race::Entry entry;         ///< It holds whenever the bound does.
};

/// Removes, again and again, what the most weight hangs on in a set of worlds, and then replaces
/// each pick while that helps (after Xie, Zhang, Wang, Liu, Lin and Zhang, Influence minimization
/// via blocking strategies). The bound is wrong with a chance of at most `risk`.
/// Throws: LimitReached, and leaves in `found` what it has.
void find_blockade(const Selection& selection, double budget, double risk, std::uint64_t stream,
                   const Context& context, Blockade& found);

}  // namespace oddsmith::sampling
