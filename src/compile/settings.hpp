#pragma once

#include <cstddef>
#include <cstdint>

#include "diagram/bdd/settings.hpp"

namespace oddsmith {

/// What a circuit is built from.
enum class Representation : std::uint8_t { automatic, network, factors, bdd, sdd, search };

/// Where a diagram's variable order comes from.
enum class OrderKind : std::uint8_t { automatic, decomposition, frontier, derivation };

/// When a diagram is reordered: never, once it is built, or also whenever it has doubled.
enum class When : std::uint8_t { not_at_all, after, during };

/// Where a sentential decision diagram's first vtree comes from.
enum class VtreeKind : std::uint8_t { decomposition, balanced, right_linear };

struct SddSettings {
  VtreeKind vtree = VtreeKind::decomposition;
  When search = When::not_at_all;
  std::size_t max_size = 20'000'000;  ///< Live elements.
};

struct CompileSettings {
  std::uint64_t seed = 0;
  Representation representation = Representation::automatic;
  /// The largest circuit. At this size one sweep takes about a tenth of a second.
  std::size_t max_products = 100'000'000;
  std::size_t max_nodes = 8'000'000;
  OrderKind order = OrderKind::automatic;
  When reorder = When::not_at_all;
  bdd::Reordering reordering;
  SddSettings sdd;
  /// Whether `automatic` goes on past the binary diagram. It is no option.
  bool tries_all = true;
  bool with_fed_ends = false;  ///< See `Compiled::has_fed_ends`. It is no option.
};

}  // namespace oddsmith
