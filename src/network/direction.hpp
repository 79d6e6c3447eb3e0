#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "network/graph.hpp"

namespace oddsmith::network {

enum class Repeats : std::uint8_t { halve_if_all_doubled, keep, merge };

struct Tidying {
  std::optional<bool> directed;  ///< Overrides the file.
  Repeats repeats = Repeats::halve_if_all_doubled;
  const Column* probabilities = nullptr;
  /// Other columns in use. Two rows that differ in one of them are not the same edge.
  std::vector<const Column*> others;
};

/// Settles the direction, drops self loops, and halves or merges repeated rows, all with notes.
/// Returns whether any repeated rows went. Throws: Error if the direction is in doubt.
bool tidy(Graph& graph, const Tidying& tidying, const Limits& limits);

}  // namespace oddsmith::network
