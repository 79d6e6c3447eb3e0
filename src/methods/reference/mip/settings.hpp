#pragma once

#include <cstdint>

namespace oddsmith {

enum class MipSolver : std::uint8_t { automatic, highs, cbc };

}  // namespace oddsmith
