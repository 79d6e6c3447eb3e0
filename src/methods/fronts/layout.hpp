#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "circuit/kernels.hpp"
#include "compile/network/sites.hpp"
#include "methods/search.hpp"
#include "model/goal.hpp"

namespace oddsmith::fronts {

using SideId = std::uint32_t;

/// One half of the network: what lies inside a node of the decomposition, or all that lies outside.
struct Side {
  /// It is either a site or the join of two smaller sides.
  std::optional<std::uint32_t> site;
  SideId left = 0;
  SideId right = 0;

  /// Its vector: done, and then its states.
  std::vector<Slot> slots;
  GateRange gates;
  /// Its row: done, and then one column for each state of the opposite side. The objective of a
  /// whole strategy is one side's row applied to the other's states, plus the other's done.
  GateRange columns;
  std::vector<ColumnGroup> groups;
  /// Its vector and row when each decision is half taken: a typical context for the opposite side.
  std::vector<double> typical_vector;
  std::vector<double> typical_row;

  /// About how many multiplications each entry of its front causes in the joins that use it.
  double burden = 0;

  [[nodiscard]] std::size_t row_size() const { return 1 + columns.end - columns.begin; }
};

[[nodiscard]] constexpr SideId opposite(SideId side) { return side ^ 1U; }

/// A network's decomposition with the gates for both sides of every node.
struct Layout {
  /// The last site is empty: it is the outside of the root.
  std::vector<Site> sites;
  std::vector<Side> sides;
  /// The insides, ending with the root, and the outsides. Each comes after those it is made of.
  std::vector<SideId> upward;
  std::vector<SideId> downward;
  Circuit circuit;
  /// Whether no weight is negative, and so no state. Envelopes and lifting both need that.
  bool weights_positive = false;
  /// Whether entries may be lifted. The groups' masses then allow for that.
  bool lifting = false;
  double largest_weight = 0;  ///< Of the objective's events, as a magnitude.
};

/// Lays out `network` for maximising `objective` under the goal's rows. Each decision gets at least
/// one site. Throws: Refusal if the network is too wide.
[[nodiscard]] Layout make_layout(const Network& network, const Form& objective, const Goal& goal,
                                 const SearchContext& context);

}  // namespace oddsmith::fronts
