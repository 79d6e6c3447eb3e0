#pragma once

#include <cstdint>
#include <vector>

#include "read/network/graph.hpp"

namespace oddsmith::network {

enum class Repeats : std::uint8_t { judge, keep, merge };

struct Tidying {
  Repeats repeats = Repeats::judge;
  const Column* probabilities = nullptr;
  /// Other columns in use. Two rows that differ in one of them are not the same edge.
  std::vector<const Column*> others;
};

/// What became of the rows that repeat another's ends.
enum class Repeated : std::uint8_t { kept, halved, merged };

/// Drops self loops, and keeps, halves or merges repeated rows, all with notes.
/// Requires: the direction is settled. Throws: Error if two rows could be one edge or two.
Repeated tidy(Graph& graph, const Tidying& tidying, const Limits& limits);

}  // namespace oddsmith::network
