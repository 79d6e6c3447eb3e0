#include "compile/factors/factors.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "compile/factors/inputs.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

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
        inputs_(network) {
    for (std::uint32_t i = 0; i < plan.order.size(); ++i) position_[plan.order[i]] = i;
  }

  Compiled compile(bool has_evidence) && {
    for (std::size_t index = 0; index < network_.tables.size(); ++index)
      file({network_.tables[index].scope, std::move(inputs_.slots[index]), {}});
    for (std::size_t event = 0; event < network_.events.size(); ++event) file(event_factor(event));

    for (std::size_t i = 0; i < plan_.order.size(); ++i) {
      if (!buckets_[i].empty()) file(sum_out(std::move(buckets_[i]), plan_.order[i]));
    }
    const Factor whole = sum_out(std::move(buckets_.back()), no_unit);
    return std::move(inputs_).finish(whole.plain[0], whole.token.empty() ? zero : whole.token[0],
                                     has_evidence, "factors");
  }

 private:
  static constexpr Slot zero = TableInputs::zero;

  [[nodiscard]] std::size_t values(std::uint32_t unit) const { return network_.units[unit].values; }

  [[nodiscard]] Factor event_factor(std::size_t event) const {
    const auto& [unit, passing] = network_.events[event];
    Factor factor{{}, std::vector(values(unit), Circuit::one), std::vector(values(unit), zero)};
    if (values(unit) > 1) factor.scope = {unit};
    for (const std::uint32_t value : passing)
      factor.token[value] = inputs_.compiled.circuit.weight(event);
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
        inputs_.add_product(from_a[at.offset(0) + i * a_step], from_b[at.offset(1) + i * b_step]);
      }
    };
    do {
      ticker_.tick();
      add_products(a.plain, b.plain);
      out.plain.push_back(inputs_.flush());
      add_products(a.token, b.plain);
      add_products(a.plain, b.token);
      if (!a.token.empty() || !b.token.empty()) out.token.push_back(inputs_.flush());
    } while (at.advance());
    return out;
  }

  Factor decide(const Factor& factor, std::uint32_t unit) {
    Factor out{factor.scope, {}, {}};
    std::erase(out.scope, unit);
    const std::size_t step = stride(factor, unit);
    const auto branch = [&](const std::vector<Slot>& from, std::vector<Slot>& to) {
      for (std::size_t i = 0; i < from.size(); ++i) {
        ticker_.tick();
        if (i / step % 2 == 0) to.push_back(inputs_.decide(unit, from[i], from[i + step]));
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
  TableInputs inputs_;
};

}  // namespace

Elimination plan_elimination(const BeliefNetwork& network, std::uint64_t seed, const Limits& limits,
                             double entry_work, std::span<const std::uint32_t> last) {
  std::vector<float> weights;
  for (const BeliefNetwork::Unit& unit : network.units) {
    weights.push_back(std::log2(static_cast<float>(unit.values)));
  }
  InteractionGraph graph(std::move(weights));
  for (const BeliefNetwork::Table& table : network.tables) graph.connect_all(table.scope);
  for (const std::uint32_t unit : last) graph.postpone(unit);
  Random random(seed);
  Elimination best = InteractionGraph(graph).eliminate(Greed::min_fill, random, limits);
  const auto size = static_cast<double>(std::ranges::count_if(
      network.units, [](const BeliefNetwork::Unit& unit) { return unit.values > 1; }));
  for (int tries = 1; tries * (size + 1) < std::min(entry_work * best.table_entries, 5e4);
       ++tries) {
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
