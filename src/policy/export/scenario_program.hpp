#pragma once

#include "methods/reference/mip/program.hpp"
#include "policy/model/goal.hpp"

namespace oddsmith::policy {

/// The scenario-based reformulation as an integer linear program. The slots are labelled.
[[nodiscard]] mip::Program scenario_program(const Problem& problem, const Goal& goal,
                                            const Limits& limits);

}  // namespace oddsmith::policy
