#pragma once

#include <cmath>
#include <deque>

#include "compile/factors/potentials.hpp"
#include "support/repeats.hpp"

namespace oddsmith::elimination {

/// The potentials that are still to be combined, by their units.
class Pool {
 public:
  explicit Pool(std::size_t units) : holders_(units) {}

  [[nodiscard]] const std::vector<Potential*>& with(std::uint32_t unit) const {
    return holders_[unit];
  }

  void put(Potential potential) {
    Potential& own = all_.emplace_back(std::move(potential));
    for (const std::uint32_t unit : own.scope) holders_[unit].push_back(&own);
  }

  /// Removes those that have the unit, and returns them with the largest first.
  std::vector<Potential> take(std::uint32_t unit) {
    std::vector<Potential> taken;
    for (Potential* own : std::exchange(holders_[unit], {})) {
      for (const std::uint32_t other : own->scope) std::erase(holders_[other], own);
      taken.push_back(std::move(*own));
    }
    std::ranges::stable_sort(taken, std::greater(),
                             [](const Potential& each) { return each.entries.size(); });
    return taken;
  }

  /// The units of those that have this one.
  [[nodiscard]] Scope around(std::uint32_t unit) const {
    Scope scope;
    for (const Potential* own : with(unit))
      scope.insert(scope.end(), own->scope.begin(), own->scope.end());
    sort_distinct(scope);
    return scope;
  }

 private:
  std::deque<Potential> all_;
  std::vector<std::vector<Potential*>> holders_;
};

/// Adds up those that fit together, with `shared`, in so many entries or in those that the larger
/// takes anyway. Requires: the largest come first.
inline std::vector<Potential> summed(std::span<const Potential* const> parts, const Scope& shared,
                                     double entries, const Potentials& potentials) {
  constexpr std::size_t most_tried = 64;
  std::vector<Potential> sums;
  std::vector<std::size_t> homes;
  for (const Potential* part : parts) {
    std::size_t home = sums.size() - std::min(sums.size(), most_tried);
    while (home < sums.size() && potentials.size_of(united(sums[home].scope, part->scope)) >
                                     std::max(entries, potentials.size_of(sums[home].scope)))
      ++home;
    if (home == sums.size()) sums.emplace_back();
    sums[home].scope = united(united(std::move(sums[home].scope), part->scope), shared);
    homes.push_back(home);
  }
  for (Potential& sum : sums) sum = potentials.filled(std::move(sum.scope), 0);
  for (std::size_t i = 0; i < parts.size(); ++i) potentials.add(sums[homes[i]], *parts[i]);
  return sums;
}

inline std::vector<Potential> summed(const std::vector<Potential>& parts, const Scope& shared,
                                     double entries, const Potentials& potentials) {
  std::vector<const Potential*> places;
  places.reserve(parts.size());
  for (const Potential& part : parts) places.push_back(&part);
  return summed(places, shared, entries, potentials);
}

/// Shifts weight between the parts, without changing their sum, until each has the same view of
/// the unit's values. `view` gives a part's. Returns the size of the shifts.
template <class View>
double match(std::vector<Potential>& parts, const Potentials& potentials, View view) {
  if (parts.size() < 2) return 0;
  std::vector<Potential> views;
  views.reserve(parts.size());
  for (const Potential& part : parts) views.push_back(view(part));
  double size = 0;
  for (std::size_t value = 0; value < views[0].entries.size(); ++value) {
    double mean = 0;
    for (const Potential& each : views)
      mean += each.entries[value] / static_cast<double>(parts.size());
    for (Potential& each : views) {
      double& own = each.entries[value];
      own = std::isfinite(mean) ? mean - own : -unlimited;  // One part rules it out for all.
      if (std::isfinite(own)) size += std::abs(own);
    }
  }
  for (std::size_t i = 0; i < parts.size(); ++i) potentials.add(parts[i], views[i]);
  return size;
}

}  // namespace oddsmith::elimination
