#pragma once

#include "oddsmith/expectation.hpp"

namespace oddsmith::minizinc {

/// A network in arrays. Nodes and decisions are numbered from 0.
struct Reach {
  std::size_t decisions = 0;
  std::vector<double> weights;  ///< By node.
  std::vector<int> sources;
  std::vector<int> from;  ///< By link, like all that follows.
  std::vector<int> to;
  std::vector<int> two_way;
  std::vector<int> decision;  ///< The one that raises the link's chance, or -1.
  std::vector<double> chance;
  std::vector<double> raised;
};

/// The expected weight of the nodes that the sources reach. Throws: Error.
[[nodiscard]] Expectation expectation_of(const Reach& network);

}  // namespace oddsmith::minizinc
