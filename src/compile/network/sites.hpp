#pragma once

#include <cstdint>
#include <vector>

#include "model/network/network.hpp"

namespace oddsmith {

/// A few links and events that stay together: one leaf of the decomposition.
struct Site {
  std::vector<std::uint32_t> links;
  std::vector<std::uint32_t> events;
  std::vector<std::uint32_t> decisions;  ///< Those of its links, in order.
  /// Numbers, in order, that it shares with sites that should lie near it in the tree: each one
  /// that a cut splits doubles the work there.
  std::vector<std::uint32_t> ties;
};

enum class Grouping : std::uint8_t {
  /// By vertices alone, which gives the smallest circuit.
  by_place,
  /// So that a site has few decisions, and a decision as few sites as keeps the sites compact.
  by_decision,
};

/// Puts each link and each event in exactly one site.
[[nodiscard]] std::vector<Site> make_sites(const Network& network, Grouping grouping);

}  // namespace oddsmith
