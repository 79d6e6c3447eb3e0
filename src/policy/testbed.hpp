#pragma once

#include <cstdint>

#include "oddsmith/source.hpp"

namespace oddsmith::policy {

inline constexpr std::size_t testbed_size = 270;

/// One of the problems drawn by the recipe in section 6 of Hnich et al., with a file name for it.
/// The first 90 have one stage, the next 90 two, and the last 90 four.
[[nodiscard]] Source testbed_problem(std::size_t index, std::uint64_t seed);

}  // namespace oddsmith::policy
