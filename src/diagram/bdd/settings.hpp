#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "oddsmith/error.hpp"

namespace oddsmith::bdd {

/// The most nodes that a manager can hold: edges have 32 bits, and the tables need spare room.
inline constexpr std::size_t max_nodes = 900'000'000;
inline constexpr std::size_t max_variables = 500'000'000;

enum class Technique : std::uint8_t {
  sifting,
  symmetric_sifting,
  group_sifting,
  window,
  annealing,
  genetic,
  random,
};

/// How to look for a better variable order. The first six fields are the compilation parameters of
/// Fokkinga's thesis: VarOrder, Converging, MaxSwap, MaxSift, MaxGrowth and WSizes.
struct Reordering {
  Technique technique = Technique::sifting;
  /// Siftings and windows: repeat passes until one gains nothing.
  bool converging = false;
  /// All but windows: exploring swaps in one pass. Swaps that go back to a better order are free.
  std::uint64_t max_swaps = 2'000'000;
  /// Siftings: how many variables one pass moves, those with the most nodes first.
  std::uint32_t max_sifted = 1000;
  /// Siftings: a variable turns back once the size is above this multiple of the best size.
  double max_growth = 1.2;
  /// Windows: 2, 3 or 4.
  std::uint32_t window_size = 3;
  /// Annealing, genetic and random.
  std::uint64_t seed = 0;
};

struct Settings {
  /// Live nodes. See `Manager::set_node_limit`.
  std::size_t node_limit = max_nodes;
  Reordering reordering = {};
  /// Reorder whenever the live nodes have doubled since the last reordering.
  bool dynamic = false;
  /// No dynamic reordering starts with fewer live nodes than this.
  std::size_t dynamic_threshold = 4096;
};

/// An operation needed more live nodes than allowed. The manager and every handle remain valid.
class NodeLimit : public Error {
 public:
  explicit NodeLimit(std::size_t limit)
      : Error(Cause::limit, "NodeLimit",
              "the decision diagram needs more than " + std::to_string(limit) + " nodes") {}
};

}  // namespace oddsmith::bdd
