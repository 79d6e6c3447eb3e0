#pragma once

#include "problem.hpp"

namespace oddsmith::differential {

/// The default options, then a few draws of method, diagram, settings and threads. With
/// `only_method`, just one draw of the rest for that method.
[[nodiscard]] std::vector<Setup> draw_setups(const Problem& problem, bool large,
                                             const std::string& only_method, Random& random);

/// So many samples are judged that only the highest confidence makes each miss a fault.
void make_sampling_quick_and_sure(Options& options);

/// As flags of the command line.
[[nodiscard]] std::string flags_of(const Setup& setup);

[[nodiscard]] Result solve_text(const std::string& text, const Setup& setup);

}  // namespace oddsmith::differential
