#include <algorithm>
#include <numeric>

#include "compile/factors/residuals.hpp"

namespace oddsmith {
namespace {

/// Each level of the search is one of recursion.
constexpr int deepest_search = 1500;
/// It branches on the unit that is in most tables, where being last in the plan counts as so many.
constexpr double uses_for_going_last = 20;

struct SearchTooLong {};

class SearchCompiler {
  using Tables = std::vector<Residuals::Id>;
  using Units = std::vector<std::uint32_t>;
  static constexpr Slot zero = TableInputs::zero;
  static constexpr std::uint32_t unset = Residuals::none;

  /// The weight of a part, and the sum over the events in it of their weight × that with them.
  struct Value {
    Slot plain = Circuit::one;
    Slot token = zero;
  };

 public:
  SearchCompiler(const BeliefNetwork& network, const Elimination& plan, double most_steps,
                 std::size_t most_products, const Limits& limits)
      : network_(network),
        inputs_(network),
        residuals_(network, inputs_.compiled),
        steps_left_(most_steps),
        most_products_(most_products),
        ticker_(limits, 200),
        states_(network.units.size()) {
    for (std::uint32_t place = 0; place < plan.order.size(); ++place)
      states_[plan.order[place]].place = place;
    for (std::size_t index = 0; index < network.events.size(); ++index) {
      const auto& [unit, values] = network.events[index];
      std::vector<Slot>& tokens = states_[unit].tokens;
      tokens.resize(network.units[unit].values, zero);
      for (const std::uint32_t value : values)
        tokens[value] =
            sum({zero, tokens[value]}, {zero, inputs_.compiled.circuit.weight(index)}).token;
    }
  }

  Compiled compile(bool has_evidence) && {
    Tables tables;
    for (std::size_t index = 0; index < network_.tables.size(); ++index) {
      Residuals::Table table{{}, std::move(inputs_.slots[index])};
      for (const std::uint32_t unit : network_.tables[index].scope) table.axes.push_back({unit});
      tables.push_back(residuals_.add(std::move(table)));
    }
    Units units(network_.units.size());
    std::iota(units.begin(), units.end(), 0U);
    const Value whole = settle(std::move(tables), units);
    return std::move(inputs_).finish(whole.plain, whole.token, has_evidence, "search");
  }

 private:
  struct State {
    std::uint32_t place = 0;   // In the order of elimination.
    std::vector<Slot> tokens;  // By value, if it has events.
    // These three hold within one call of `settle`, until that recurses.
    std::uint32_t value = unset;
    std::uint32_t uses = 0;
    std::uint32_t parent = 0;
  };

  Value sum(Value a, Value b) {
    const auto add = [&](Slot first, Slot second) {
      inputs_.add_product(Circuit::one, first);
      inputs_.add_product(Circuit::one, second);
      return inputs_.flush();
    };
    return {add(a.plain, b.plain), add(a.token, b.token)};
  }

  Value product(Value a, Value b) {
    inputs_.add_product(a.plain, b.plain);
    const Slot plain = inputs_.flush();
    inputs_.add_product(a.token, b.plain);
    inputs_.add_product(a.plain, b.token);
    return {plain, inputs_.flush()};
  }

  [[nodiscard]] Value of_value(std::uint32_t unit, std::uint32_t value) const {
    return {Circuit::one, states_[unit].tokens.empty() ? zero : states_[unit].tokens[value]};
  }

  template <class Branch>
  Value over_values(std::uint32_t unit, Branch branch) {
    Value total = branch(0);
    for (std::uint32_t value = 1; value < network_.units[unit].values; ++value) {
      const Value next = branch(value);
      total = network_.units[unit].decision ? Value{inputs_.decide(unit, total.plain, next.plain),
                                                    inputs_.decide(unit, total.token, next.token)}
                                            : sum(total, next);
    }
    return total;
  }

  /// Puts in the values that are set, and those that this forces. Returns false at a zero.
  bool propagate(Tables& tables) {
    for (bool has_forced = true; std::exchange(has_forced, false); std::ranges::reverse(tables)) {
      steps_left_ -= static_cast<double>(tables.size());
      for (Residuals::Id& id : tables) {
        for (std::size_t axis = 0; axis < residuals_[id].axes.size();) {
          const Residuals::Axis& own = residuals_[id].axes[axis];
          std::uint32_t& value = states_[own.unit].value;
          has_forced |= value == unset && (value = own.forced) != unset;
          if (value != unset) id = residuals_.with(id, axis, value);
          axis = value != unset ? 0 : axis + 1;
        }
        if (residuals_[id].axes.empty() && residuals_[id].entries[0] == zero) return false;
      }
    }
    return true;
  }

  /// A distribution of a unit that nothing else speaks of adds up to 1. Such a unit gets a value.
  void drop_barren(Tables& tables) {
    const auto is_barren = [&](const Residuals::Axis& axis) {
      return axis.adds_up && states_[axis.unit].uses == 1 && states_[axis.unit].tokens.empty();
    };
    const auto drops = [&](Residuals::Id id) {
      const auto barren = std::ranges::find_if(residuals_[id].axes, is_barren);
      if (barren == residuals_[id].axes.end()) return false;
      states_[barren->unit].value = 0;
      for (const Residuals::Axis& axis : residuals_[id].axes) --states_[axis.unit].uses;
      return true;
    };
    for (; std::erase_if(tables, drops) > 0; std::ranges::reverse(tables))
      steps_left_ -= static_cast<double>(tables.size());
  }

  std::uint32_t root_of(std::uint32_t unit) {
    while (states_[unit].parent != unit)
      unit = states_[unit].parent = states_[states_[unit].parent].parent;
    return unit;
  }

  /// Pairs each table that has units left with one that stands for its component.
  std::vector<std::pair<std::uint32_t, Residuals::Id>> components(const Tables& tables) {
    std::vector<std::pair<std::uint32_t, Residuals::Id>> found;
    for (const Residuals::Id id : tables) {
      const std::vector<Residuals::Axis>& axes = residuals_[id].axes;
      for (std::size_t axis = 1; axis < axes.size(); ++axis) {
        const std::uint32_t root = root_of(axes[0].unit);
        states_[root_of(axes[axis].unit)].parent = root;
      }
      if (!axes.empty()) found.emplace_back(axes[0].unit, id);
    }
    for (auto& [unit, id] : found) unit = root_of(unit);
    std::ranges::sort(found);
    return found;
  }

  /// Sums over `units`, which are all those of the tables, and of which one may be set.
  Value settle(Tables tables, const Units& units, std::uint32_t set = unset,
               std::uint32_t to = unset) {
    ticker_.tick();
    for (const std::uint32_t unit : units) {
      State& state = states_[unit];
      std::tie(state.value, state.uses, state.parent) =
          std::tuple(unit == set ? to : unset, 0, unit);
    }
    if (!propagate(tables)) return {zero};
    for (const Residuals::Id id : tables) {
      for (const Residuals::Axis& axis : residuals_[id].axes) ++states_[axis.unit].uses;
    }
    drop_barren(tables);
    std::vector<Value> factors;
    for (const Residuals::Id id : tables) {
      if (residuals_[id].axes.empty()) factors.push_back({residuals_[id].entries[0]});
    }
    for (const std::uint32_t unit : units) {
      const auto own = [&](std::uint32_t value) { return of_value(unit, value); };
      if (states_[unit].uses == 0)
        factors.push_back(states_[unit].value != unset ? own(states_[unit].value)
                                                       : over_values(unit, own));
    }
    const auto parts = components(tables);
    for (auto first = parts.begin(), end = first; first != parts.end(); first = end) {
      for (tables.clear(); end != parts.end() && end->first == first->first; ++end)
        tables.push_back(end->second);
      factors.push_back(solve(tables));
      if (factors.back().plain == zero) return {zero};
    }
    return std::accumulate(factors.begin(), factors.end(), Value(),
                           [&](Value a, Value b) { return product(a, b); });
  }

  Value solve(const Tables& tables) {
    const std::uint64_t hash =
        std::accumulate(tables.begin(), tables.end(), std::uint64_t{1}, &mix);
    const auto is_same = [&](std::uint32_t other) {
      return std::equal(tables.begin(), tables.end(), keys_.begin() + starts_[other],
                        keys_.begin() + starts_[other + 1]);
    };
    if (const std::uint32_t known = cache_.find(hash, is_same); known != HashIndex::absent)
      return known_[known];
    if (steps_left_ < 0 || ++depth_ > deepest_search ||
        inputs_.compiled.circuit.product_count() > most_products_)
      throw SearchTooLong();
    Units units;
    std::pair<double, std::uint32_t> best;
    for (const Residuals::Id id : tables) {
      for (const Residuals::Axis& axis : residuals_[id].axes) {
        const std::uint32_t uses = std::exchange(states_[axis.unit].uses, 0);
        if (uses == 0) continue;
        units.push_back(axis.unit);
        const double lateness = states_[axis.unit].place / static_cast<double>(states_.size());
        best = std::max(best, {uses + uses_for_going_last * lateness, axis.unit});
      }
    }
    const std::uint32_t top = best.second;
    steps_left_ -= 30;
    const Value found =
        over_values(top, [&](std::uint32_t value) { return settle(tables, units, top, value); });
    --depth_;
    keys_.insert(keys_.end(), tables.begin(), tables.end());
    starts_.push_back(std::ssize(keys_));
    cache_.intern(hash, static_cast<std::uint32_t>(known_.size()),
                  [](std::uint32_t) { return false; });
    return known_.emplace_back(found);
  }

  const BeliefNetwork& network_;
  TableInputs inputs_;
  Residuals residuals_;
  double steps_left_;
  std::size_t most_products_;
  Ticker ticker_;
  std::vector<State> states_;  // By unit.
  int depth_ = 0;
  HashIndex cache_;
  std::deque<Residuals::Id> keys_;
  std::vector<std::ptrdiff_t> starts_{0};
  std::vector<Value> known_;
};

}  // namespace

std::optional<Compiled> compile_search(const BeliefNetwork& network, const Elimination& plan,
                                       bool has_evidence, double most_steps,
                                       std::size_t most_products, const Limits& limits) try {
  return SearchCompiler(network, plan, most_steps, most_products, limits).compile(has_evidence);
} catch (const SearchTooLong&) {
  return std::nullopt;
}

}  // namespace oddsmith
