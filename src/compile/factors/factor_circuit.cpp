#include "compile/factors/belief_network.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "support/hash_index.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

constexpr Slot zero = 0xFFFFFFFFU;
constexpr std::uint32_t no_unit = 0xFFFFFFFFU;

/// A table of slots. As in a network's circuit, `token` holds the sum over the events inside of
/// weight × probability; it is empty where there are none.
struct Factor {
  std::vector<std::uint32_t> scope;
  std::vector<Slot> plain;
  std::vector<Slot> token;
};

/// Steps through the values of a scope, keeping the matching offset into each of two factors.
class Odometer {
 public:
  struct Wheel {
    std::size_t size;
    std::array<std::size_t, 2> strides;
    std::size_t value = 0;
  };

  explicit Odometer(std::vector<Wheel> wheels) : wheels_(std::move(wheels)) {}

  [[nodiscard]] std::size_t offset(std::size_t factor) const { return offsets_[factor]; }

  /// Returns false after the last value.
  bool advance() {
    for (Wheel& wheel : wheels_) {
      const bool wraps = ++wheel.value == wheel.size;
      for (const std::size_t i : {0, 1}) {
        offsets_[i] += wheel.strides[i] - (wraps ? wheel.size * wheel.strides[i] : 0);
      }
      if (!wraps) return true;
      wheel.value = 0;
    }
    return false;
  }

 private:
  std::vector<Wheel> wheels_;
  std::array<std::size_t, 2> offsets_{};
};

class FactorCompiler {
 public:
  FactorCompiler(const BeliefNetwork& network, const Elimination& plan, const Limits& limits)
      : network_(network),
        plan_(plan),
        ticker_(limits),
        position_(plan.order.size()),
        buckets_(plan.order.size() + 1),
        coin_of_(plan.order.size()) {
    for (std::uint32_t i = 0; i < plan.order.size(); ++i) position_[plan.order[i]] = i;
  }

  Compiled compile(bool has_evidence) && {
    for (std::uint32_t unit = 0; unit < network_.units.size(); ++unit) {
      const std::optional<std::uint32_t> decision = network_.units[unit].decision;
      coin_of_[unit] = static_cast<std::uint32_t>(compiled_.coins.size());
      if (decision) compiled_.coins.push_back(decision_coin(*decision));
    }
    for (const BeliefNetwork::Table& table : network_.tables) {
      Factor factor{table.scope, {}, {}};
      for (const Probability entry : table.entries) factor.plain.push_back(constant(entry));
      file(std::move(factor));
    }
    compiled_.event_count = network_.events.size();
    compiled_.circuit = Circuit(compiled_.coins.size(), compiled_.event_count);
    zero_gate_ = compiled_.circuit.add_gate({});
    for (std::size_t event = 0; event < network_.events.size(); ++event) file(event_factor(event));

    for (std::size_t i = 0; i < plan_.order.size(); ++i) {
      if (!buckets_[i].empty()) file(sum_out(std::move(buckets_[i]), plan_.order[i]));
    }
    const Factor whole = sum_out(std::move(buckets_.back()), no_unit);
    const Product root{Circuit::one, whole.token.empty() ? zero_gate_ : or_zero(whole.token[0])};
    compiled_.root = compiled_.circuit.add_gate({&root, 1});
    if (has_evidence) compiled_.evidence = or_zero(whole.plain[0]);
    compiled_.diagram = "factors";
    return std::move(compiled_);
  }

 private:
  [[nodiscard]] std::size_t values(std::uint32_t unit) const {
    return network_.units[unit].patterns.size();
  }
  [[nodiscard]] Slot or_zero(Slot slot) const { return slot == zero ? zero_gate_ : slot; }

  /// A number is the "on" side of a coin that nothing else uses.
  Slot constant(Probability value) {
    if (value == 0 || value == 1) return value == 0 ? zero : Circuit::one;
    std::vector<Coin>& coins = compiled_.coins;
    const auto fresh = static_cast<std::uint32_t>(coins.size());
    const std::uint32_t coin = constants_.intern(
        mix(0, std::bit_cast<std::uint64_t>(static_cast<double>(value)) >> 11U), fresh,
        [&](std::uint32_t other) { return coins[other].odds[0].on == value; });
    if (coin == fresh) coins.push_back({{}, {{value, 1 - value}}});
    return Circuit::on(coin);
  }

  [[nodiscard]] Factor event_factor(std::size_t event) const {
    const BeliefNetwork::Test& test = network_.events[event];
    Factor factor;
    if (values(test.unit) > 1) factor.scope = {test.unit};
    for (const std::uint64_t pattern : network_.units[test.unit].patterns) {
      factor.plain.push_back(Circuit::one);
      factor.token.push_back(test.passes(pattern) ? compiled_.circuit.weight(event) : zero);
    }
    return factor;
  }

  /// Puts a factor in the bucket of the first of its units to be summed out.
  void file(Factor factor) {
    ticker_.tick();
    std::size_t first = plan_.order.size();
    for (const std::uint32_t unit : factor.scope)
      first = std::min<std::size_t>(first, position_[unit]);
    buckets_[first].push_back(std::move(factor));
  }

  void add_product(Slot left, Slot right) {
    if (left != zero && right != zero) products_.push_back({left, right});
  }

  /// The slot for the sum of `products_`, which needs no gate if it is nothing or one slot.
  Slot flush() {
    ticker_.tick();
    Slot slot = zero;
    if (products_.size() == 1 && std::min(products_[0].left, products_[0].right) == Circuit::one) {
      slot = std::max(products_[0].left, products_[0].right);
    } else if (!products_.empty()) {
      slot = compiled_.circuit.add_gate(products_);
    }
    products_.clear();
    return slot;
  }

  [[nodiscard]] std::size_t stride(const Factor& factor, std::uint32_t unit) const {
    std::size_t step = 1;
    for (const std::uint32_t other : factor.scope) {
      if (other == unit) return step;
      step *= values(other);
    }
    return 0;
  }

  /// The product of two factors, with `summed` summed out unless that is `no_unit`.
  Factor multiply(const Factor& a, const Factor& b, std::uint32_t summed) {
    Factor out{a.scope, {}, {}};
    out.scope.insert(out.scope.end(), b.scope.begin(), b.scope.end());
    sort_distinct(out.scope);
    std::erase(out.scope, summed);
    std::vector<Odometer::Wheel> wheels;
    for (const std::uint32_t unit : out.scope)
      wheels.push_back({values(unit), {stride(a, unit), stride(b, unit)}});
    const std::size_t terms = summed == no_unit ? 1 : values(summed);
    const std::size_t a_step = stride(a, summed);
    const std::size_t b_step = stride(b, summed);
    Odometer at(std::move(wheels));
    const auto add_products = [&](const std::vector<Slot>& from_a,
                                  const std::vector<Slot>& from_b) {
      for (std::size_t i = 0; i < terms && !from_a.empty() && !from_b.empty(); ++i) {
        add_product(from_a[at.offset(0) + i * a_step], from_b[at.offset(1) + i * b_step]);
      }
    };
    do {
      add_products(a.plain, b.plain);
      out.plain.push_back(flush());
      add_products(a.token, b.plain);
      add_products(a.plain, b.token);
      if (!a.token.empty() || !b.token.empty()) out.token.push_back(flush());
    } while (at.advance());
    return out;
  }

  /// A decision is summed out as off × low + on × high, the form on which a search can branch.
  Factor decide(const Factor& factor, std::uint32_t unit) {
    Factor out{factor.scope, {}, {}};
    std::erase(out.scope, unit);
    const std::size_t step = stride(factor, unit);
    const auto branch = [&](const std::vector<Slot>& from, std::vector<Slot>& to) {
      for (std::size_t i = 0; i < from.size(); ++i) {
        if (i / step % 2 != 0) continue;
        if (from[i] == from[i + step]) {
          to.push_back(from[i]);
          continue;
        }
        products_ = {{Circuit::off(coin_of_[unit]), or_zero(from[i])},
                     {Circuit::on(coin_of_[unit]), or_zero(from[i + step])}};
        to.push_back(flush());
      }
    };
    branch(factor.plain, out.plain);
    branch(factor.token, out.token);
    return out;
  }

  Factor sum_out(std::vector<Factor> factors, std::uint32_t unit) {
    while (factors.size() < 2) factors.push_back({{}, {Circuit::one}, {}});
    std::ranges::stable_sort(factors, {}, [](const Factor& factor) { return factor.plain.size(); });
    const bool is_decision = unit != no_unit && network_.units[unit].decision;
    Factor product = std::move(factors[0]);
    for (std::size_t i = 1; i < factors.size(); ++i) {
      product =
          multiply(product, factors[i], i + 1 == factors.size() && !is_decision ? unit : no_unit);
    }
    return is_decision ? decide(product, unit) : product;
  }

  const BeliefNetwork& network_;
  const Elimination& plan_;
  Ticker ticker_;
  std::vector<std::uint32_t> position_;       // By unit.
  std::vector<std::vector<Factor>> buckets_;  // By position; the last is for those with no scope.
  std::vector<std::uint32_t> coin_of_;        // By unit, for decisions.
  HashIndex constants_;
  std::vector<Product> products_;
  Slot zero_gate_ = 0;
  Compiled compiled_;
};

}  // namespace

Elimination plan_elimination(const BeliefNetwork& network, std::uint64_t seed,
                             const Limits& limits) {
  std::vector<float> weights;
  for (const BeliefNetwork::Unit& unit : network.units) {
    weights.push_back(std::log2(static_cast<float>(unit.patterns.size())));
  }
  InteractionGraph graph(std::move(weights));
  for (const BeliefNetwork::Table& table : network.tables) graph.connect_all(table.scope);
  Random random(seed);
  Elimination best = InteractionGraph(graph).eliminate(Greed::min_fill, random, limits);
  const double try_cost =
      1000.0 * graph.size();  // Ranking a unit takes as long as so many entries.
  for (int tries = 1; tries * try_cost < std::min(best.table_entries, 5e7); ++tries) {
    if (tries > 1 && best.table_entries > 1e10) break;
    Elimination other = InteractionGraph(graph).eliminate(
        tries % 2 == 1 ? Greed::contiguous : Greed::min_fill, random, limits);
    if (other.table_entries < best.table_entries) best = std::move(other);
  }
  return best;
}

Compiled compile_factors(const BeliefNetwork& network, const Elimination& plan, bool has_evidence,
                         const Limits& limits) {
  return FactorCompiler(network, plan, limits).compile(has_evidence);
}

}  // namespace oddsmith
