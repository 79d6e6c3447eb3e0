#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "circuit/circuit.hpp"
#include "compile/network/boundary.hpp"
#include "compile/network/sites.hpp"
#include "compile/network/states.hpp"

namespace oddsmith {

/// A part of a network as slots of a circuit: its vector of states.
struct Block {
  /// The states of one component. A plain state's slot holds its probability; a token state's holds
  /// the sum, over the events inside, of weight × probability.
  struct Piece : StateSet {
    std::vector<Slot> slots;
  };

  std::vector<Piece> pieces;  ///< For the components that the part shares with the rest, in order.
  std::optional<Slot> done;   ///< Weight × probability, summed over the events settled inside.
  GateRange gates;            ///< Those that compute it from what it was made of.
};

/// Adds the blocks of a network to a circuit, whose coins and events are those of the network.
class BlockBuilder {
 public:
  BlockBuilder(const Network& network, Circuit& circuit, std::size_t max_products,
               const Limits& limits, bool with_fed_ends = false);

  /// These throw Refusal if the circuit would pass `max_products`, and give a block with `done`.
  [[nodiscard]] Block site(const Site& site);
  [[nodiscard]] Block join(const Block& left, const Block& right);

  /// Adds, for each state of `outside`, the mass of `inside` whose event holds when joined with it.
  /// Requires: the two blocks together are the whole network.
  GateRange columns(const Block& inside, const Block& outside);

 private:
  [[nodiscard]] Block::Piece link_piece(std::uint32_t link) const;
  [[nodiscard]] Block::Piece event_piece(std::uint32_t event) const;
  [[nodiscard]] std::uint32_t component(const Block::Piece& piece) const;
  void join_pieces(const Block::Piece& left, const Block::Piece& right, Block& out);
  Slot finish(const Block& left, const Block& right);
  StateJoin pair_up(const StateSet& left, const StateSet& right);

  const Network& network_;
  Degrees degrees_;
  std::uint32_t counted_;  // The end of a token at which its event holds.
  Circuit& circuit_;
  std::size_t max_products_;
  const Limits& limits_;
  bool with_fed_ends_;
  Block::Piece unit_;
  Boundary boundary_;
  std::vector<Product> ended_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace oddsmith
