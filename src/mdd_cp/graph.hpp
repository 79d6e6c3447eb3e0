#pragma once

#include <array>
#include <limits>

#include "mdd_cp/bits.hpp"
#include "oddsmith/mdd/indexed.hpp"

namespace oddsmith::mdd_cp {

using gecode::Step;

/// The value of an arc that every value of its variable may take. It is above all real ones.
inline constexpr int any_value = std::numeric_limits<int>::max();

/// An arc joins one member of each side of its layer.
enum Side : std::uint8_t { source, label, target };

/// A layer's arcs by the members of one side.
struct Index {
  /// An arc's members of the next side and of the one after, in the cycle source, label, target.
  struct Ends {
    std::uint32_t next;
    std::uint32_t last;
  };

  std::vector<std::uint32_t> first;
  std::vector<Ends> arcs;
  float degree = 0;  ///< On average.

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(first.size() - 1); }
  [[nodiscard]] std::span<const Ends> of(std::uint32_t member) const {
    return {arcs.data() + first[member], arcs.data() + first[member + 1]};
  }
};

struct Layer {
  std::array<Index, 3> by;
  std::vector<Step> steps;      ///< By label, in rising order of value.
  std::uint32_t first_any = 0;  ///< The labels from here on have `any_value`.
  bool consecutive = false;     ///< Whether the values before those rise in steps of 1.

  [[nodiscard]] std::uint32_t labels() const { return by[label].size(); }
  [[nodiscard]] std::uint32_t labels_below(std::int64_t value) const {
    if (consecutive) return std::clamp<std::int64_t>(value - steps[0].value, 0, first_any);
    const auto end = steps.begin() + first_any;
    return std::ranges::lower_bound(steps.begin(), end, value, {}, &Step::value) - steps.begin();
  }
};

/// The part of a diagram constraint that never changes. Its "sets" are the sides of the layers:
/// side s of layer i is set 2i + s, so that one layer's targets are the next one's sources.
struct Graph {
  std::size_t arity = 0;
  std::vector<std::shared_ptr<const Layer>> layers;  ///< None if there is no path.
  std::vector<std::uint32_t> offsets;  ///< Where each set's words begin, and then their end.
  std::uint32_t widest = 0;            ///< The size of the largest set.
  std::size_t arcs = 0;

  [[nodiscard]] std::uint32_t size(std::size_t set) const {
    return set == 2 * arity ? 1 : layers[set / 2]->by[set % 2].size();
  }
  [[nodiscard]] std::uint32_t words(std::size_t set) const {
    return offsets[set + 1] - offsets[set];
  }
  /// Whether no node has two arcs with one value. Cost: linear.
  [[nodiscard]] bool deterministic() const;
};

using SharedGraph = std::shared_ptr<const Graph>;

/// As the constructor of `Diagram`, but it lets `any_value` through.
[[nodiscard]] SharedGraph index_graph(const mdd::Mdd& paths,
                                      const gecode::Diagram::Meaning& meaning,
                                      const mdd::Context& context);

/// Throws: a usage Error unless a Gecode variable can take the value.
void require_value(int value);

/// The part of a table constraint that never changes. An entry is one value of one column.
struct Rows {
  std::size_t arity = 0;
  std::uint32_t count = 0;
  std::vector<int> values;             ///< By entry: column after column, each in rising order.
  std::vector<std::uint32_t> columns;  ///< Where each column's entries begin, and then their end.
  std::vector<std::uint32_t> cells;    ///< The entries, row after row.
  std::vector<std::uint32_t> first;    ///< Where each entry's `holders` begin, and then their end.
  std::vector<std::uint32_t> holders;  ///< Rows.

  [[nodiscard]] std::span<const std::uint32_t> row(std::size_t number) const {
    return {cells.data() + number * arity, arity};
  }
  [[nodiscard]] std::span<const std::uint32_t> with(std::uint32_t entry) const {
    return {holders.data() + first[entry], holders.data() + first[entry + 1]};
  }
};

}  // namespace oddsmith::mdd_cp
