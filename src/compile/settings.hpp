#pragma once

#include <cstddef>
#include <cstdint>

namespace oddsmith {

struct CompileSettings {
  std::uint64_t seed = 0;
  /// The largest network circuit. At this size one sweep takes about a tenth of a second.
  std::size_t max_products = 100'000'000;
};

}  // namespace oddsmith
