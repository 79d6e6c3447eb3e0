#include "compile/factors/potentials.hpp"

#include <cmath>

namespace oddsmith {

Scope united(Scope first, const Scope& second) {
  for (const std::uint32_t unit : second) {
    if (std::ranges::find(first, unit) == first.end()) first.push_back(unit);
  }
  return first;
}

Scope without(Scope scope, std::uint32_t unit) {
  std::erase(scope, unit);
  return scope;
}

double Potentials::size_of(std::span<const std::uint32_t> scope) const {
  double size = 1;
  for (const std::uint32_t unit : scope) size *= values(unit);
  return size;
}

std::size_t Potentials::stride(const Scope& scope, std::uint32_t unit) const {
  std::size_t step = 1;
  for (const std::uint32_t other : scope) {
    if (other == unit) return step;
    step *= values(other);
  }
  return 0;
}

std::size_t Potentials::offset(const Scope& scope, std::span<const std::uint32_t> world) const {
  std::size_t at = 0;
  for (auto unit = scope.rbegin(); unit != scope.rend(); ++unit)
    at = at * values(*unit) + world[*unit];
  return at;
}

std::span<const std::uint32_t> Potentials::start_run(const Scope& whole, const Scope& part,
                                                     std::size_t& first_wheel) const {
  const double longest = std::min(512.0, 4 * std::sqrt(size_of(whole)));
  wheels_.clear();
  for (const std::uint32_t unit : whole) wheels_.push_back({values(unit), stride(part, unit)});
  run_.assign(1, 0);
  for (; first_wheel < wheels_.size(); ++first_wheel) {
    const Wheel& wheel = wheels_[first_wheel];
    const std::size_t count = run_.size();
    if (static_cast<double>(count * wheel.size) > longest && count >= 16) break;
    run_.resize(count * wheel.size);
    for (std::size_t i = count; i < run_.size(); ++i)
      run_[i] = run_[i - count] + static_cast<std::uint32_t>(wheel.stride);
  }
  return run_;
}

Potential Potentials::filled(Scope scope, double value) const {
  const double size = size_of(scope);
  if (size > 4e9) throw LimitReached(Stop::memory);
  if (size > 1e5) limits_.reserve(static_cast<std::size_t>(size) * sizeof(double));
  return {std::move(scope), std::vector<double>(static_cast<std::size_t>(size), value)};
}

void Potentials::add(Potential& whole, const Potential& part, double factor) const {
  align(whole, part.scope,
        [factor, to = whole.entries.data(), from = part.entries.data()](
            std::size_t i, std::size_t j) { to[i] += factor * from[j]; });
}

void Potentials::multiply(Potential& whole, const Potential& part) const {
  align(whole, part.scope,
        [to = whole.entries.data(), from = part.entries.data()](std::size_t i, std::size_t j) {
          to[i] *= from[j];
        });
}

Potential Potentials::sums(const Potential& whole, Scope kept) const {
  Potential part = filled(std::move(kept), 0);
  align(whole, part.scope,
        [to = part.entries.data(), from = whole.entries.data()](std::size_t i, std::size_t j) {
          to[j] += from[i];
        });
  return part;
}

Potential Potentials::maxima(const Potential& whole, Scope kept) const {
  Potential part = filled(std::move(kept), -unlimited);
  align(whole, part.scope,
        [to = part.entries.data(), from = whole.entries.data()](std::size_t i, std::size_t j) {
          to[j] = std::max(to[j], from[i]);
        });
  return part;
}

void Potentials::fix(Potential& potential, std::uint32_t unit, std::uint32_t value) const {
  const std::size_t step = stride(potential.scope, unit);
  std::vector<double>& entries = potential.entries;
  std::size_t size = 0;
  for (std::size_t at = value * step; at < entries.size(); at += step * values(unit)) {
    for (std::size_t i = at; i < at + step; ++i) entries[size++] = entries[i];
  }
  entries.resize(size);
  std::erase(potential.scope, unit);
}

void Potentials::drop_idle(Potential& potential, double tolerance) const {
  const std::vector<double>& entries = potential.entries;
  const auto is_idle = [&](std::uint32_t unit) {
    const std::size_t step = stride(potential.scope, unit);
    const std::size_t span = step * values(unit);
    for (std::size_t at = 0; at < entries.size(); at += span) {
      for (std::size_t i = at; i < at + span - step; ++i) {
        const double own = entries[i];
        if (own != entries[i + step] && !(std::abs(entries[i + step] / own - 1) <= tolerance))
          return false;
      }
    }
    return true;
  };
  for (std::size_t axis = potential.scope.size(); axis-- > 0;) {
    if (is_idle(potential.scope[axis])) fix(potential, potential.scope[axis], 0);
  }
}

}  // namespace oddsmith
