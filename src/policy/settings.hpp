#pragma once

#include <cstddef>

namespace oddsmith {

struct PolicySettings {
  std::size_t max_arcs = 20'000'000;  ///< Of the graph of states.
  std::size_t first_width = 4;        ///< Entries in a front, on the first try.
};

}  // namespace oddsmith
