#pragma once

#include "methods/reference/mip/program.hpp"
#include "methods/reference/mip/solver.hpp"
#include "methods/search.hpp"

namespace oddsmith::mip {

/// Has `solver` solve the job's encoded goal within `seconds`. Its strategy is evaluated on the
/// circuit, and its bound is widened by its tolerances. So the incumbent is settled only where the
/// objective takes values so far apart that those do not matter. Throws: LimitReached.
void search(SearchJob& job, Program program, const Solver& solver, double seconds);

}  // namespace oddsmith::mip
