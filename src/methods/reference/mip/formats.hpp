#pragma once

#include <string>

#include "methods/reference/mip/program.hpp"
#include "support/limits.hpp"

/// In both formats variable i is called `x`i, and a variable `one`, fixed at 1, carries constants.
namespace oddsmith::mip {

/// The LP format of CPLEX.
[[nodiscard]] std::string lp_text(const Program& program, const Limits& limits);

/// Free MPS. It always minimises, so a maximised objective is negated: CBC ignores OBJSENSE.
[[nodiscard]] std::string mps_text(const Program& program, const Limits& limits);

}  // namespace oddsmith::mip
