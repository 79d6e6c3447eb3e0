#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "circuit/circuit.hpp"
#include "model/coin.hpp"
#include "model/network/network.hpp"

namespace oddsmith {

/// How the events' probabilities respond to the coins. A search may bound more tightly the more it
/// knows.
enum class Shape : std::uint8_t {
  /// Nothing is known. Such a circuit is never a network's.
  general,
  /// No event gets less likely when a coin gets more likely.
  monotone,
  /// Monotone, and in each world an event holds as soon as one of some set of coins that have
  /// decisions is on; those coins have diminishing returns. So each probability is submodular.
  coverage,
};

/// The events of a goal as one circuit.
struct Compiled {
  Circuit circuit;
  std::vector<Coin> coins;
  std::size_t event_count = 0;
  /// Σ weight × P(event and evidence). It is linear in each weight and each coin with decisions.
  Slot root = Circuit::one;
  /// P(evidence), if there is any.
  std::optional<Slot> evidence;
  bool evidence_has_decisions = false;
  Shape shape = Shape::general;
  std::optional<Network> network;  ///< What the circuit was built from, if that was a network.
  /// By event: the decisions that it depends on. Known only if each event has few.
  std::optional<std::vector<std::vector<std::uint32_t>>> scopes;
  std::string diagram;  ///< The representation's name.
  /// Whether each of the network's links has a third outcome of chance 0, in which what it could
  /// feed is a source. Its slot is that of the weight `event_count` + the link's number.
  /// For a joint event, that outcome makes it hold.
  bool has_fed_ends = false;
  bool counts_unfed = false;  ///< As in `Network`, if it was built from one.
};

/// Of one sweep each way, in the units of `Limits::spend`. A vector kernel takes as long for all
/// its lanes as plain code does for one.
[[nodiscard]] inline double sweep_work(const Compiled& compiled) {
  return 4.0 * static_cast<double>(compiled.circuit.product_count() + compiled.circuit.size());
}

}  // namespace oddsmith
