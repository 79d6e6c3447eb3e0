#pragma once

#include <span>
#include <string>

#include "methods/reference/mip/equations.hpp"
#include "methods/reference/mip/program.hpp"

namespace oddsmith::mip {

/// The goal as a program that maximises. Its first variables are the decisions, labelled with
/// `names`, and its last rows are the goal's. `monotone` says that no high child is ever worth less
/// than its low one, which makes the rows tighter.
[[nodiscard]] Program encode(const Equations& equations, const Goal& goal, bool monotone,
                             std::span<const std::string> names, const Limits& limits);

}  // namespace oddsmith::mip
