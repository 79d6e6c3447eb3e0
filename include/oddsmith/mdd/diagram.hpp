#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"

/// Every function throws a usage Error for arguments that break its stated requirements, and a
/// limit Error when its Context says stop. Either way its operands keep their tuples.
namespace oddsmith::mdd {

using Value = std::int32_t;
using Tuple = std::vector<Value>;
/// The values of each variable, in any order.
using Domains = std::vector<std::vector<Value>>;

/// The threads and limits that a series of calls shares. It serves one call at a time.
class Context {
 public:
  /// All processors, no time limit, and 80% of the machine's memory.
  Context();
  /// Takes `threads`, `memory_limit`, `interrupt` and `time_limit`, which runs from now.
  explicit Context(const Options& options);
  ~Context();

 private:
  friend struct Internal;
  struct State;
  mutable std::unique_ptr<State> state_;
};

struct Arc {
  Value value;
  std::uint32_t target;  ///< A node of the next layer. After the last layer, 0 is the terminal.

  friend bool operator==(const Arc&, const Arc&) = default;
  friend bool operator<(Arc a, Arc b) {
    return a.value != b.value ? a.value < b.value : a.target < b.target;
  }
};

/// The nodes of one variable, numbered from 0. It is valid while any copy of its diagram lives.
/// An arc's index in `arcs` is a stable id, under which a caller can keep a cost or a flag.
struct LayerView {
  std::span<const std::uint32_t> first;  ///< Where each node's arcs begin, and then their end.
  std::span<const Arc> arcs;             ///< By node, then value, then target.

  [[nodiscard]] std::size_t nodes() const { return first.size() - 1; }
  [[nodiscard]] std::span<const Arc> out(std::size_t node) const {
    return arcs.subspan(first[node], first[node + 1] - first[node]);
  }
};

struct Layer;

/// A set of tuples of one length, as the paths from the root (node 0 of layer 0) to the terminal.
/// It is always reduced: every node is on such a path, and no two of a layer have the same arcs.
/// It never changes, so copies share their arrays, and any number of threads may read it.
class Mdd {
 public:
  /// The empty set. Requires: `arity` is at least 1.
  explicit Mdd(std::size_t arity);

  [[nodiscard]] std::size_t arity() const { return layers_.size(); }
  [[nodiscard]] LayerView layer(std::size_t position) const;
  [[nodiscard]] bool empty() const;
  /// Whether no node has two arcs with one value.
  [[nodiscard]] bool deterministic() const;
  /// With the root and the terminal; but the empty set has none.
  [[nodiscard]] std::size_t node_count() const;
  [[nodiscard]] std::size_t arc_count() const;
  /// The most nodes in a layer.
  [[nodiscard]] std::size_t width() const;
  /// 8 an arc and 4 a node. A layer that stands at several positions is stored once.
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] bool contains(std::span<const Value> tuple) const;
  /// The values that occur, in increasing order.
  [[nodiscard]] Domains domains() const;

  /// Whether the tuples are the same. Cost: linear, if both are deterministic.
  friend bool operator==(const Mdd& a, const Mdd& b);

 private:
  friend struct Internal;
  Mdd() = default;

  std::vector<std::shared_ptr<const Layer>> layers_;
};

/// The number of tuples, in decimal. A non-deterministic diagram is determinised first.
[[nodiscard]] std::string count(const Mdd& mdd, const Context& context = {});

/// Visits each tuple once, in lexicographic order, until `visit` returns false.
void for_each_tuple(const Mdd& mdd, const std::function<bool(const Tuple&)>& visit,
                    const Context& context = {});

struct Path {
  Tuple tuple;
  double cost = 0;
};

/// A tuple with the least sum of `cost(position, value)`, unless there is none with a finite sum.
/// Requires: each cost is finite, or +infinity to forbid the value. Cost: linear.
[[nodiscard]] std::optional<Path> cheapest(const Mdd& mdd,
                                           const std::function<double(std::size_t, Value)>& cost,
                                           const Context& context = {});

}  // namespace oddsmith::mdd
