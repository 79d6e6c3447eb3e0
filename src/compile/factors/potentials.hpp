#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "model/belief_network.hpp"
#include "support/limits.hpp"

namespace oddsmith {

using Scope = std::vector<std::uint32_t>;

/// A table of plain numbers. The first unit of the scope varies fastest along the entries.
struct Potential {
  Scope scope;
  std::vector<double> entries;

  [[nodiscard]] bool has(std::uint32_t unit) const {
    return std::ranges::find(scope, unit) != scope.end();
  }
};

/// The arithmetic of potentials over some units. It throws LimitReached.
class Potentials {
 public:
  /// Both outlive it.
  Potentials(std::span<const BeliefNetwork::Unit> units, const Limits& limits)
      : units_(units), limits_(limits) {}

  [[nodiscard]] std::uint32_t values(std::uint32_t unit) const { return units_[unit].values; }
  [[nodiscard]] double size_of(std::span<const std::uint32_t> scope) const;
  /// 0 if the unit is not in the scope.
  [[nodiscard]] std::size_t stride(const Scope& scope, std::uint32_t unit) const;
  /// Of the entry that agrees with `world`, which has a value for each unit.
  [[nodiscard]] std::size_t offset(const Scope& scope, std::span<const std::uint32_t> world) const;

  [[nodiscard]] Potential filled(Scope scope, double value) const;
  /// These two require that the part's units are among the whole's.
  void add(Potential& whole, const Potential& part, double factor = 1) const;
  void multiply(Potential& whole, const Potential& part) const;
  /// Over all units but those of `kept`, which are among the whole's.
  [[nodiscard]] Potential sums(const Potential& whole, Scope kept) const;
  [[nodiscard]] Potential maxima(const Potential& whole, Scope kept) const;
  /// Keeps the entries in which the unit has this value, and drops the unit.
  void fix(Potential& potential, std::uint32_t unit, std::uint32_t value) const;
  /// Drops the units that change no entry by more than this share of it.
  void drop_idle(Potential& potential, double tolerance) const;

  /// Calls `visit(i, j)` for each entry i of the whole, and the entry j of a table over a part of
  /// its units that agrees with it.
  template <class Visit>
  void align(const Potential& whole, const Scope& part, Visit visit) const {
    std::size_t first_wheel = 0;
    const std::span<const std::uint32_t> run = start_run(whole.scope, part, first_wheel);
    const std::span<Wheel> wheels = std::span(wheels_).subspan(first_wheel);
    for (std::size_t at = 0, base = 0; at < whole.entries.size(); at += run.size()) {
      for (std::size_t i = 0; i < run.size(); ++i) visit(at + i, base + run[i]);
      for (Wheel& wheel : wheels) {
        base += wheel.stride;
        if (++wheel.value < wheel.size) break;
        base -= std::exchange(wheel.value, 0) * wheel.stride;
      }
      if ((unpaid_ += run.size() + 50) > 100'000)
        limits_.spend(static_cast<double>(std::exchange(unpaid_, 0)));
    }
  }

 private:
  struct Wheel {
    std::size_t size;
    std::size_t stride;
    std::size_t value = 0;
  };

  /// The offsets into the part, for the values of the whole's first few units.
  std::span<const std::uint32_t> start_run(const Scope& whole, const Scope& part,
                                           std::size_t& first_wheel) const;

  std::span<const BeliefNetwork::Unit> units_;
  const Limits& limits_;
  mutable std::vector<Wheel> wheels_;
  mutable std::vector<std::uint32_t> run_;
  mutable std::size_t unpaid_ = 0;
};

/// The units of both, with those of the first in their places.
[[nodiscard]] Scope united(Scope first, const Scope& second);
[[nodiscard]] Scope without(Scope scope, std::uint32_t unit);

}  // namespace oddsmith
