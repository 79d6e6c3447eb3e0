#include "compile/factors/factors.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace oddsmith {
namespace {

class Reducer {
  using Table = BeliefNetwork::Table;

 public:
  Reducer(BeliefNetwork& network, const Limits& limits)
      : network_(network),
        limits_(limits),
        tables_of_(network.units.size()),
        events_of_(network.units.size()),
        is_queued_(network.tables.size()) {
    for (std::uint32_t index = 0; index < network.tables.size(); ++index) {
      for (const std::uint32_t unit : network.tables[index].scope)
        tables_of_[unit].push_back(index);
      enqueue(index);
    }
    for (BeliefNetwork::Event& event : network.events) events_of_[event.unit].push_back(&event);
  }

  void run() {
    for (Ticker ticker(limits_); !queue_.empty(); ticker.tick()) {
      const std::uint32_t index = queue_.front();
      queue_.pop_front();
      is_queued_[index] = false;
      if (network_.tables[index].entries.size() > 10'000) limits_.check();
      for (std::size_t axis = network_.tables[index].scope.size(); axis-- > 0;) revise(index, axis);
      if (network_.tables[index].scope.size() == 2 && !is_queued_[index]) merge_copies(index);
    }
    for (std::uint32_t unit = 0; unit < network_.units.size(); ++unit) {
      if (!tables_of_[unit].empty() || network_.units[unit].decision || values(unit) == 1) continue;
      // Its values all weigh the same, and still have to be counted.
      network_.tables.push_back({{unit}, std::vector<Probability>(values(unit), 1)});
    }
    std::erase_if(network_.tables,
                  [](const Table& table) { return table.scope.empty() && table.entries[0] == 1; });
  }

 private:
  [[nodiscard]] std::uint32_t values(std::uint32_t unit) const {
    return network_.units[unit].values;
  }

  void enqueue(std::uint32_t index) {
    if (!is_queued_[index]) queue_.push_back(index);
    is_queued_[index] = true;
  }

  [[nodiscard]] std::size_t stride(const Table& table, std::size_t axis) const {
    std::size_t step = 1;
    for (std::size_t i = 0; i < axis; ++i) step *= values(table.scope[i]);
    return step;
  }

  /// Whether `test(entry, first)` holds of some entry with this value, where `first` has the value
  /// 0.
  template <class Predicate>
  [[nodiscard]] bool any(const Table& table, std::size_t axis, std::uint32_t value,
                         Predicate test) const {
    const std::size_t step = stride(table, axis);
    for (std::size_t at = 0; at < table.entries.size(); at += step * values(table.scope[axis])) {
      for (std::size_t i = at; i < at + step; ++i) {
        if (test(table.entries[i + value * step], table.entries[i])) return true;
      }
    }
    return false;
  }

  void keep(Table& table, std::size_t axis, const std::vector<std::uint32_t>& kept) const {
    const std::size_t step = stride(table, axis);
    std::size_t size = 0;
    for (std::size_t at = 0; at < table.entries.size(); at += step * values(table.scope[axis])) {
      for (const std::uint32_t value : kept) {
        for (std::size_t i = 0; i < step; ++i)
          table.entries[size++] = table.entries[at + value * step + i];
      }
    }
    table.entries.resize(size);
  }

  void revise(std::uint32_t index, std::size_t axis) {
    const Table& table = network_.tables[index];
    const std::uint32_t unit = table.scope[axis];
    const bool is_chance = !network_.units[unit].decision;
    if (is_chance && events_of_[unit].empty() && tables_of_[unit].size() == 1)
      return sum_out(index, axis);
    std::vector<std::uint32_t> possible;
    bool matters = false;
    for (std::uint32_t value = 0; value < values(unit); ++value) {
      if (any(table, axis, value, [](Probability own, Probability) { return own > 0; }))
        possible.push_back(value);
      matters =
          matters || (value > 0 && any(table, axis, value, [](Probability own, Probability first) {
                        return std::abs(own - first) > rounding_of_a_sum * first;
                      }));
    }
    if (!matters) return drop(index, axis);
    if (is_chance && possible.size() < values(unit)) narrow(unit, possible);
  }

  void drop(std::uint32_t index, std::size_t axis) {
    Table& table = network_.tables[index];
    const std::uint32_t unit = table.scope[axis];
    keep(table, axis, {0});
    table.scope.erase(table.scope.begin() + static_cast<std::ptrdiff_t>(axis));
    if (values(unit) == 1) return;  // It may be in very many tables, which all drop it.
    std::erase(tables_of_[unit], index);
    if (tables_of_[unit].size() == 1) enqueue(tables_of_[unit][0]);
  }

  void sum_out(std::uint32_t index, std::size_t axis) {
    Table& table = network_.tables[index];
    const std::uint32_t unit = table.scope[axis];
    const std::size_t step = stride(table, axis);
    for (std::size_t at = 0; at < table.entries.size(); at += step * values(unit)) {
      for (std::size_t i = at; i < at + step; ++i) {
        for (std::uint32_t value = 1; value < values(unit); ++value)
          table.entries[i] += table.entries[i + value * step];
        if (std::abs(table.entries[i] - 1) <= rounding_of_a_sum) table.entries[i] = 1;
      }
    }
    drop(index, axis);
    network_.units[unit].values = 1;
    enqueue(index);
  }

  void narrow(std::uint32_t unit, const std::vector<std::uint32_t>& kept) {
    for (const std::uint32_t index : tables_of_[unit]) {
      Table& table = network_.tables[index];
      keep(table, std::ranges::find(table.scope, unit) - table.scope.begin(), kept);
      enqueue(index);
    }
    network_.units[unit].values = static_cast<std::uint32_t>(kept.size());
    for (BeliefNetwork::Event* event : events_of_[unit]) {
      for (const std::uint32_t value : std::exchange(event->values, {})) {
        const auto place = std::ranges::lower_bound(kept, value);
        if (place != kept.end() && *place == value) event->values.push_back(place - kept.begin());
      }
    }
  }

  /// Where the zeros of a table pair the values of its two units off, one stands for the other.
  void merge_copies(std::uint32_t index) {
    const Table& table = network_.tables[index];
    const std::uint32_t count = values(table.scope[0]);
    const auto is_decision = [&](std::uint32_t unit) {
      return network_.units[unit].decision.has_value();
    };
    if (count != values(table.scope[1]) || std::ranges::any_of(table.scope, is_decision) ||
        std::ranges::count(table.entries, 0) != count * (count - 1))
      return;
    const bool keeps_first = tables_of_[table.scope[0]].size() >= tables_of_[table.scope[1]].size();
    const std::uint32_t kept = table.scope[keeps_first ? 0 : 1];
    const std::uint32_t gone = table.scope[keeps_first ? 1 : 0];
    std::vector<std::uint32_t> partner(count);  // By value of the unit that is kept.
    for (std::uint32_t at = 0; at < table.entries.size(); ++at) {
      if (table.entries[at] > 0)
        partner[keeps_first ? at % count : at / count] = keeps_first ? at / count : at % count;
    }
    for (const std::uint32_t other : std::exchange(tables_of_[gone], {}))
      substitute(other, gone, kept, partner);
    for (BeliefNetwork::Event* event : std::exchange(events_of_[gone], {})) {
      const BeliefNetwork::Event old = std::exchange(*event, {kept, {}});
      for (std::uint32_t value = 0; value < count; ++value) {
        if (std::ranges::binary_search(old.values, partner[value])) event->values.push_back(value);
      }
      events_of_[kept].push_back(event);
    }
    network_.units[gone].values = 1;
  }

  void substitute(std::uint32_t index, std::uint32_t gone, std::uint32_t kept,
                  const std::vector<std::uint32_t>& partner) {
    Table& table = network_.tables[index];
    const auto place = std::ranges::find(table.scope, gone);
    const auto twin = std::ranges::find(table.scope, kept);
    const std::size_t step = stride(table, place - table.scope.begin());
    const std::size_t kept_step =
        twin == table.scope.end() ? step : stride(table, twin - table.scope.begin());
    const std::vector<Probability> old = table.entries;
    for (std::size_t at = 0; at < old.size(); ++at) {
      const std::size_t first = at - at / step % partner.size() * step;
      table.entries[at] = old[first + partner[at / kept_step % partner.size()] * step];
    }
    if (twin == table.scope.end()) {
      *place = kept;
      tables_of_[kept].push_back(index);
    } else {
      keep(table, place - table.scope.begin(), {0});
      table.scope.erase(place);
    }
    enqueue(index);
  }

  BeliefNetwork& network_;
  const Limits& limits_;
  std::vector<std::vector<std::uint32_t>> tables_of_;  // By unit, as is the next.
  std::vector<std::vector<BeliefNetwork::Event*>> events_of_;
  std::deque<std::uint32_t> queue_;
  std::vector<bool> is_queued_;
};

}  // namespace

BeliefNetwork reduced(BeliefNetwork network, const Limits& limits) {
  Reducer(network, limits).run();
  return network;
}

}  // namespace oddsmith
