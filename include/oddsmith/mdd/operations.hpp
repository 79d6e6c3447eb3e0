#pragma once

#include "oddsmith/mdd/diagram.hpp"

namespace oddsmith::mdd {

/// A truth table: bit 2 × (in the first) + (in the second) says whether a tuple is in the result.
/// All 16 values are valid.
enum class Operation : std::uint8_t {
  intersection = 0b1000,
  set_union = 0b1110,
  difference = 0b0100,
  symmetric_difference = 0b0110,
  nand = 0b0111,
  nor = 0b0001,
  equivalence = 0b1001,
  implication = 0b1011,
};

/// The result is deterministic, and the same arrays on any number of threads.
/// Requires: equal arities, and an operation that leaves out the tuples in neither operand.
/// Cost: linear in the arcs of the pairs of nodes that one prefix reaches.
[[nodiscard]] Mdd apply(Operation operation, const Mdd& a, const Mdd& b,
                        const Context& context = {});

/// Any operation, on the tuples of `universe` alone.
[[nodiscard]] Mdd apply_within(const Domains& universe, Operation operation, const Mdd& a,
                               const Mdd& b, const Context& context = {});

/// The tuples of `universe` that are not in `mdd`.
[[nodiscard]] Mdd negate(const Domains& universe, const Mdd& mdd, const Context& context = {});

/// Each tuple of `a` followed by each of `b`. It copies no arcs.
[[nodiscard]] Mdd concatenate(const Mdd& a, const Mdd& b);

/// Joins the roots, so the result is no larger than the parts. Requires: at least one part.
[[nodiscard]] Mdd nondeterministic_union(std::span<const Mdd> parts, const Context& context = {});

/// Pairs the arcs without determinising, so the size is at most the product of the sizes.
[[nodiscard]] Mdd nondeterministic_intersection(const Mdd& a, const Mdd& b,
                                                const Context& context = {});

/// Cost: exponential in the width at worst, and nothing if `mdd` is deterministic.
[[nodiscard]] Mdd determinise(const Mdd& mdd, const Context& context = {});

struct Workspace;

/// A set of tuples that changes in place. An edit costs time for the nodes on the paths that it
/// touches, whatever the size of the rest. Opening one and `diagram` each take linear time.
class Editor {
 public:
  explicit Editor(const Mdd& mdd, const Context& context = {});
  Editor(Editor&&) noexcept = default;
  Editor& operator=(Editor&&) noexcept = default;

  /// Each returns whether the set changed.
  bool add(std::span<const Value> tuple, const Context& context = {});
  bool remove(std::span<const Value> tuple, const Context& context = {});
  bool add(const Mdd& tuples, const Context& context = {});
  bool remove(const Mdd& tuples, const Context& context = {});

  [[nodiscard]] Mdd diagram(const Context& context = {}) const;

 private:
  friend class Sampler;
  std::shared_ptr<Workspace> workspace_;
};

}  // namespace oddsmith::mdd
