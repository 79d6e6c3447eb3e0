#include "compile/clusters/polynomial.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>

#include "compile/network/boundary.hpp"
#include "support/hash_index.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t widest = 15;
/// A polynomial has about a hundredth of the products that the decomposition reckons with.
constexpr double moves_per_product = 0.005;
constexpr double most_moves = 4e5;

/// One way for a part of the graph to hold a piece of the cluster, all of which touches the part's
/// boundary. Each boundary vertex has four bits of `labels`: 0 if it is not in the cluster, and
/// else 1 plus the first position that the part connects it with.
struct ClusterState {
  std::uint64_t labels;
  Slot slot;
  double mass;  ///< The slot's value when all variables are 1.
};

struct ClusterPart {
  Boundary boundary;
  std::vector<ClusterState> states;
};

/// Disjoint sets of positions, as bits.
struct ClusterBlocks {
  std::uint32_t count = 0;
  std::array<std::uint32_t, widest> sets{};
};

/// A state as one join sees it.
struct JoinOperand {
  std::uint32_t shared;  ///< The shared positions that are in the cluster.
  Slot slot;
  double mass;
  double promise;  ///< The mass, discounted for each block.
  ClusterBlocks blocks;
};

/// A 1 in the four bits of each position in the set.
std::uint64_t nibbles(std::uint64_t set) {
  set = (set | set << 24U) & 0x000000FF000000FFULL;
  set = (set | set << 12U) & 0x000F000F000F000FULL;
  set = (set | set << 6U) & 0x0303030303030303ULL;
  return (set | set << 3U) & 0x1111111111111111ULL;
}

class PolynomialBuilder {
 public:
  PolynomialBuilder(const Network& network, double least, std::size_t most_pairs,
                    const Limits& limits)
      : network_(network),
        degrees_(network),
        made_{Circuit(network.links.size() + network.size(), network.size()), Circuit::one,
              network.links.size()},
        pairs_left_(most_pairs),
        limits_(limits) {
    // Blocks count only if the rest of the graph connects them. The guess at that chance is the
    // mean chance of a bond for each.
    double mean = 0;
    for (std::size_t bond = 0; bond < network.links.size(); ++bond)
      mean += network.coins.chance(bond) / static_cast<double>(network.links.size());
    for (std::size_t blocks = 0; blocks < discount_.size(); ++blocks) {
      discount_[blocks] = std::pow(std::max(mean, 0.01), blocks);
    }
    least_ = least * discount_[1];
  }

  ClusterPart site(const Site& site) {
    ClusterPart part{{}, {nothing}};
    for (const std::uint32_t link : site.links) part = join(part, bond_part(link));
    for (const Vertex vertex : site.events) {
      part = join(part, {{{vertex, 1, 0}}, {nothing, {1, made_.variable(vertex), 1}}});
    }
    return part;
  }

  ClusterPart join(const ClusterPart& left, const ClusterPart& right) {
    ClusterPart joined;
    degrees_.merge(left.boundary, right.boundary, joined.boundary);
    if (joined.boundary.size() > widest) throw too_large();
    positions_.clear();
    for (const Terminal& at : joined.boundary) positions_.push_back(at.vertex);
    const std::vector<std::uint32_t> left_bits = place(left.boundary);
    const std::vector<std::uint32_t> right_bits = place(right.boundary);
    const std::uint32_t shared = all_of(left_bits) & all_of(right_bits);
    const std::vector<JoinOperand> firsts = operands(left, left_bits, shared);
    const std::vector<JoinOperand> seconds = operands(right, right_bits, shared);

    index_.clear();
    pairs_.clear();
    sizes_.assign(1, 0);
    joined.states.assign(1, {closed, 0, 0});
    const std::vector<std::span<const JoinOperand>> partners = match(firsts, seconds);
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      for (const JoinOperand& second : partners[i]) multiply(firsts[i], second, joined);
    }
    add_gates(joined.states);
    if (sizes_[0] > 0) closed_.push_back({joined.states[0].slot, Circuit::one});
    joined.states.erase(joined.states.begin());
    return joined;
  }

  ClusterPolynomial finish() && {
    made_.root = made_.circuit.add_gate(closed_);
    return std::move(made_);
  }

 private:
  static constexpr ClusterState nothing{0, Circuit::one, 1};
  /// The labels of a join's first state: the whole cluster lies inside, away from the boundary.
  static constexpr std::uint64_t closed = ~std::uint64_t{0};

  struct Pair {
    std::uint32_t state;
    Product product;
  };

  static Refusal too_large() {
    return Refusal("the network is too wide for its sum over clusters");
  }

  static std::uint32_t all_of(const std::vector<std::uint32_t>& bits) {
    std::uint32_t all = 0;
    for (const std::uint32_t bit : bits) all |= bit;
    return all;
  }

  [[nodiscard]] ClusterPart bond_part(std::uint32_t link) const {
    const Odds& open = network_.coins[link].odds[0];
    const auto shut = [&](std::uint64_t labels) {
      return ClusterState{labels, Circuit::off(link), static_cast<double>(open.off)};
    };
    const ClusterState joined{0x11, Circuit::on(link), static_cast<double>(open.on)};
    return {terminals_of(network_.links[link]),
            {nothing, shut(0x01), shut(0x20), shut(0x21), joined}};
  }

  /// Each vertex's position in the join, as a bit. Those that leave the boundary come last.
  std::vector<std::uint32_t> place(const Boundary& boundary) {
    std::vector<std::uint32_t> bits;
    bits.reserve(boundary.size());
    for (const Terminal& at : boundary) {
      const auto position = std::ranges::find(positions_, at.vertex) - positions_.begin();
      if (position == std::ssize(positions_)) positions_.push_back(at.vertex);
      bits.push_back(1U << position);
    }
    return bits;
  }

  /// Sorted by their shared positions, and then by falling promise.
  [[nodiscard]] std::vector<JoinOperand> operands(const ClusterPart& part,
                                                  const std::vector<std::uint32_t>& bits,
                                                  std::uint32_t shared) const {
    limits_.reserve(sizeof(JoinOperand) * part.states.size());
    std::vector<JoinOperand> all;
    all.reserve(part.states.size());
    for (const ClusterState& state : part.states) {
      JoinOperand& operand = all.emplace_back(JoinOperand{0, state.slot, state.mass, 0, {}});
      std::array<std::uint32_t, widest + 1> block_of{};
      for (std::size_t i = 0; i < bits.size(); ++i) {
        const std::size_t label = state.labels >> 4 * i & 15U;
        if (label == 0) continue;
        if (label == i + 1) block_of[label] = operand.blocks.count++;
        operand.blocks.sets[block_of[label]] |= bits[i];
        operand.shared |= bits[i] & shared;
      }
      operand.promise = state.mass * discount_[operand.blocks.count];
    }
    std::ranges::sort(all, [](const JoinOperand& a, const JoinOperand& b) {
      return std::tie(a.shared, b.promise) < std::tie(b.shared, a.promise);
    });
    return all;
  }

  /// For each of `firsts`, those of `seconds` that agree with it and may keep enough promise: each
  /// shared vertex in the cluster merges two blocks at most.
  std::vector<std::span<const JoinOperand>> match(const std::vector<JoinOperand>& firsts,
                                                  const std::vector<JoinOperand>& seconds) {
    std::vector<std::span<const JoinOperand>> partners;
    partners.reserve(firsts.size());
    std::size_t count = 0;
    for (const JoinOperand& first : firsts) {
      const auto begin = std::ranges::lower_bound(seconds, first.shared, {}, &JoinOperand::shared);
      const double needed = least_ * discount_[std::popcount(first.shared)];
      const auto end = std::partition_point(begin, seconds.end(), [&](const JoinOperand& second) {
        return second.shared == first.shared && first.promise * second.promise >= needed;
      });
      count += partners.emplace_back(begin, end).size();
    }
    if (count > pairs_left_) throw too_large();
    pairs_left_ -= count;
    limits_.spend(150.0 * static_cast<double>(count));
    limits_.reserve(sizeof(Pair) * count);
    pairs_.reserve(count);
    return partners;
  }

  void multiply(const JoinOperand& first, const JoinOperand& second, ClusterPart& joined) {
    ticker_.tick();
    std::array<std::uint32_t, 2 * widest> sets;  // NOLINT(*-member-init): filled as far as `count`.
    std::ranges::copy(first.blocks.sets, sets.begin());
    std::size_t count = first.blocks.count;
    for (const std::uint32_t added : std::span(second.blocks.sets).first(second.blocks.count)) {
      std::uint32_t merged = added;
      std::size_t apart = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const auto meets = static_cast<std::uint32_t>((sets[i] & added) != 0);
        merged |= sets[i] * meets;
        sets[apart] = sets[i];
        apart += 1 - meets;
      }
      sets[apart] = merged;
      count = apart + 1;
    }
    const double mass = first.mass * second.mass;
    if (mass == 0 || mass * discount_[count] < least_) return;

    const std::uint32_t staying = (1U << joined.boundary.size()) - 1;
    std::uint64_t labels = 0;
    bool stranded = false;
    for (const std::uint32_t set : std::span(sets).first(count)) {
      stranded |= (set & staying) == 0;
      labels |= nibbles(set & staying) * (std::countr_zero(set) + 1);
    }
    if (stranded && count > 1) return;  // Nothing can connect that block with the others.
    const std::uint32_t state = stranded ? 0 : intern(labels, joined.states);
    joined.states[state].mass += mass;
    ++sizes_[state];
    pairs_.push_back({state, {first.slot, second.slot}});
  }

  std::uint32_t intern(std::uint64_t labels, std::vector<ClusterState>& states) {
    const auto fresh = static_cast<std::uint32_t>(states.size());
    const std::uint32_t state =
        index_.intern(mix(mix(0, labels), 0), fresh,
                      [&](std::uint32_t old) { return states[old].labels == labels; });
    if (state == fresh) {
      states.push_back({labels, 0, 0});
      sizes_.push_back(0);
    }
    return state;
  }

  /// A state that is one product with 1 needs no gate.
  void add_gates(std::vector<ClusterState>& states) {
    constexpr std::uint32_t no_gate = 0xFFFFFFFFU;
    std::vector<std::uint32_t> next(states.size());
    for (const auto& [state, product] : pairs_) {
      if (std::min(product.left, product.right) != Circuit::one || sizes_[state] > 1) continue;
      states[state].slot = std::max(product.left, product.right);
      next[state] = no_gate;
    }
    std::vector<std::uint32_t> sizes;
    std::uint32_t start = 0;
    for (std::size_t state = 0; state < states.size(); ++state) {
      if (next[state] == no_gate || sizes_[state] == 0) continue;
      states[state].slot = made_.circuit.size() + static_cast<Slot>(sizes.size());
      next[state] = start;
      start += sizes.emplace_back(sizes_[state]);
    }
    const std::span<Product> products = made_.circuit.add_gates(sizes, limits_);
    for (const auto& [state, product] : pairs_) {
      if (next[state] != no_gate) products[next[state]++] = product;
    }
  }

  const Network& network_;
  Degrees degrees_;
  ClusterPolynomial made_;
  std::size_t pairs_left_;
  const Limits& limits_;
  Ticker ticker_{limits_};
  std::array<double, 2 * widest + 1> discount_{};  // By the number of blocks.
  double least_ = 0;
  std::vector<Product> closed_;
  // Of the join at hand:
  std::vector<Vertex> positions_;
  HashIndex index_;
  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> sizes_;  // By state.
};

}  // namespace

ClusterCompiler::ClusterCompiler(const Network& network, std::uint64_t seed, const Limits& limits)
    : network_(network),
      sites_(make_sites(network_, Grouping::by_place)),
      tree_(decompose(network_, sites_, {moves_per_product, seed, most_moves}, limits)) {}

ClusterPolynomial ClusterCompiler::build(double least, std::size_t most_pairs,
                                         const Limits& limits) const {
  PolynomialBuilder builder(network_, least, most_pairs, limits);
  static_cast<void>(fold_tree<ClusterPart>(sites_, tree_, builder, limits));
  return std::move(builder).finish();
}

}  // namespace oddsmith
