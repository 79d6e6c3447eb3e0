#include "methods/elimination/mini_buckets.hpp"

#include "methods/elimination/pool.hpp"

namespace oddsmith::elimination {
namespace {

/// weight × log Σ exp(entry / weight) over the unit.
Potential power_sums(const Potential& whole, std::uint32_t unit, double weight,
                     const Potentials& potentials) {
  Potential tops = potentials.maxima(whole, without(whole.scope, unit));
  std::vector<double> sums(tops.entries.size());
  potentials.align(whole, tops.scope, [&](std::size_t i, std::size_t j) {
    if (whole.entries[i] > -unlimited)
      sums[j] += std::exp((whole.entries[i] - tops.entries[j]) / weight);
  });
  for (std::size_t j = 0; j < sums.size(); ++j) tops.entries[j] += weight * std::log(sums[j]);
  return tops;
}

}  // namespace

Energy energy_of(const BeliefNetwork& network, const std::vector<bool>& is_chosen) {
  Energy energy{network.units, is_chosen, {}, 0};
  for (const BeliefNetwork::Table& table : network.tables) {
    Potential own{table.scope, {}};
    for (const Probability entry : table.entries)
      own.entries.push_back(entry > 1e-300L && entry < 1e300L
                                ? std::log(static_cast<double>(entry))
                                : static_cast<double>(std::log(entry)));
    if (own.scope.empty()) energy.constant += own.entries[0];
    if (!own.scope.empty()) energy.tables.push_back(std::move(own));
  }
  return energy;
}

double shift_costs(Energy& energy, int sweeps, const Potentials& potentials) {
  std::vector<std::vector<Potential*>> tables(energy.units.size());
  for (Potential& table : energy.tables) {
    for (const std::uint32_t unit : table.scope) tables[unit].push_back(&table);
  }
  std::vector<Potential> parts;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::uint32_t index = 0; index < tables.size(); ++index) {
      const auto unit =
          static_cast<std::uint32_t>(sweep % 2 == 0 ? index : tables.size() - 1 - index);
      if (!energy.is_chosen[unit]) continue;
      parts.clear();
      for (Potential* table : tables[unit]) parts.push_back(std::move(*table));
      match(parts, potentials,
            [&](const Potential& part) { return potentials.maxima(part, {unit}); });
      for (std::size_t i = 0; i < parts.size(); ++i) *tables[unit][i] = std::move(parts[i]);
    }
  }
  double bound = energy.constant;
  for (const Potential& table : energy.tables) bound += std::ranges::max(table.entries);
  return bound;
}

MiniBuckets::MiniBuckets(const Energy& energy, const Elimination& plan, double entries,
                         const Potentials& potentials)
    : buckets(plan.order.size()), places(plan.order.size()), bound(energy.constant) {
  for (std::uint32_t place = 0; place < plan.order.size(); ++place)
    places[plan.order[place]] = place;
  for (const Potential& table : energy.tables) buckets[owner(table.scope)].tables.push_back(&table);
  for (const std::uint32_t unit : plan.order) {
    Bucket& bucket = buckets[unit];
    std::vector<const Potential*> all = bucket.received;
    all.insert(all.end(), bucket.tables.begin(), bucket.tables.end());
    std::ranges::stable_sort(all, std::greater(),
                             [](const Potential* each) { return each->entries.size(); });
    std::vector<Potential> parts = summed(all, {unit}, entries, potentials);
    is_exact &= parts.size() < 2;
    match(parts, potentials,
          [&](const Potential& part) { return potentials.maxima(part, {unit}); });
    for (const Potential& part : parts) {
      bucket.sent.push_back(
          energy.is_chosen[unit]
              ? potentials.maxima(part, without(part.scope, unit))
              : power_sums(part, unit, 1.0 / static_cast<double>(parts.size()), potentials));
    }
    for (const Potential& message : bucket.sent) {
      if (message.scope.empty()) bound += message.entries[0];
      if (!message.scope.empty()) buckets[owner(message.scope)].received.push_back(&message);
    }
  }
}

}  // namespace oddsmith::elimination
