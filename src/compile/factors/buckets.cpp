#include "compile/factors/buckets.hpp"

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <numeric>

#include "support/repeats.hpp"

namespace oddsmith {

void Buckets::sort(std::vector<std::uint32_t>& scope) const {
  sort_distinct(scope);
  std::ranges::sort(scope, std::greater(), [&](std::uint32_t unit) { return place_[unit]; });
}

Buckets::Buckets(const BeliefNetwork& network, const Elimination& plan, const Limits& limits)
    : network_(network),
      limits_(limits),
      potentials_(network.units, limits),
      order_(plan.order),
      place_(order_.size()),
      buckets_(order_.size()) {
  for (std::uint32_t place = 0; place < order_.size(); ++place) place_[order_[place]] = place;
  std::feclearexcept(FE_UNDERFLOW);
  for (const BeliefNetwork::Table& table : network.tables) add(table);
  for (Ticker ticker(limits); const std::uint32_t unit : order_) {
    ticker.tick();
    sum_out(unit);
  }
  has_underflown_ = std::fetestexcept(FE_UNDERFLOW) != 0;
}

void Buckets::add(const BeliefNetwork::Table& table) {
  const Probability most = std::ranges::max(table.entries);
  weight_ = weight_ * Wide(most);
  if (table.scope.empty() || most == 0) return;
  Factor factor{table.scope, std::vector<double>(table.entries.size())};
  sort(factor.scope);
  const Probability inverse = 1 / most;
  potentials_.align(factor, table.scope, [&](std::size_t i, std::size_t j) {
    factor.entries[i] = static_cast<double>(table.entries[j] * inverse);
  });
  buckets_[factor.scope.back()].tables.push_back(std::move(factor));
}

void Buckets::multiply_out(std::uint32_t unit) {
  const Bucket& bucket = buckets_[unit];
  std::vector<const Factor*> factors;
  for (const Factor& table : bucket.tables) factors.push_back(&table);
  for (const std::uint32_t child : bucket.children) factors.push_back(&buckets_[child].message);
  clique_.scope = {unit};
  for (const Factor* factor : factors)
    clique_.scope.insert(clique_.scope.end(), factor->scope.begin(), factor->scope.end());
  sort(clique_.scope);
  const auto size = static_cast<std::size_t>(potentials_.size_of(clique_.scope));
  if (size > clique_.entries.capacity()) {
    clique_.entries = {};
    if (size > 100'000) limits_.reserve(2 * size * sizeof(double));
  }
  clique_.entries.resize(size);
  double* product = clique_.entries.data();
  if (factors.empty()) std::fill_n(product, size, 1);
  for (const Factor* factor : factors) {
    const double* own = factor->entries.data();
    if (factor == factors[0]) {
      potentials_.align(clique_, factor->scope,
                        [=](std::size_t i, std::size_t j) { product[i] = own[j]; });
    } else {
      potentials_.align(clique_, factor->scope,
                        [=](std::size_t i, std::size_t j) { product[i] *= own[j]; });
    }
  }
}

/// By a power of 2, which is exact, and only once that is worth a pass.
void Buckets::scale(Factor& factor) {
  const double most = std::ranges::max(factor.entries);
  if (!factor.scope.empty() && most > 0x1p-60 && most < 0x1p60) return;
  const double by =
      factor.scope.empty() || !std::isnormal(most) ? most : std::ldexp(1.0, std::ilogb(most));
  weight_ = weight_ * Wide(by);
  shrinkage_ = shrinkage_ * Wide(std::min(1.0, by));
  for (double& entry : factor.entries) entry = by > 0 ? entry / by : 0;
}

void Buckets::sum_out(std::uint32_t unit) {
  if (buckets_[unit].tables.empty() && buckets_[unit].children.empty() &&
      network_.units[unit].values == 1)
    return;
  multiply_out(unit);
  Factor& message = buckets_[unit].message;
  message.scope.assign(clique_.scope.begin(), clique_.scope.end() - 1);
  const std::size_t size = clique_.entries.size() / network_.units[unit].values;
  message.entries.assign(clique_.entries.data(), clique_.entries.data() + size);
  for (std::size_t at = size; at < clique_.entries.size(); at += size) {
    for (std::size_t i = 0; i < size; ++i) message.entries[i] += clique_.entries[at + i];
  }
  scale(message);
  if (!message.scope.empty()) buckets_[message.scope.back()].children.push_back(unit);
}

/// Returns the weights of the unit's values. A child's message is taken out again by dividing.
std::vector<double> Buckets::pass_down(std::uint32_t unit) {
  multiply_out(unit);
  const std::vector<double> above = std::move(buckets_[unit].message.entries);
  std::vector<double> weights(network_.units[unit].values);
  for (std::size_t value = 0; value < weights.size(); ++value) {
    double* part = &clique_.entries[value * above.size()];
    for (std::size_t i = 0; i < above.size(); ++i) part[i] *= above[i];
    weights[value] = std::reduce(part, part + above.size());
  }
  const double total = std::reduce(weights.begin(), weights.end());
  for (const std::uint32_t child : buckets_[unit].children) {
    Factor& message = buckets_[child].message;
    const std::vector<double> sums = potentials_.sums(clique_, message.scope).entries;
    for (std::size_t i = 0; i < sums.size(); ++i)
      message.entries[i] = sums[i] > 0 ? sums[i] / total / message.entries[i] : 0;
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

std::vector<double> Buckets::chances() {
  std::vector<bool> is_wanted(buckets_.size());
  for (const BeliefNetwork::Event& event : network_.events) is_wanted[event.unit] = true;
  for (const std::uint32_t unit : order_) {
    const std::vector<std::uint32_t>& above = buckets_[unit].message.scope;
    if (is_wanted[unit] && !above.empty()) is_wanted[above.back()] = true;
  }
  std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
  std::vector<std::vector<double>> shares(buckets_.size(), {1});
  for (auto unit = order_.rbegin(); unit != order_.rend(); ++unit) {
    if (is_wanted[*unit] && !buckets_[*unit].message.entries.empty())
      shares[*unit] = pass_down(*unit);
  }
  has_underflown_ |= std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
  std::vector<double> found;
  for (const auto& [unit, values] : network_.events) {
    double chance = 0;
    for (const std::uint32_t value : values) chance += shares[unit][value];
    found.push_back(values.size() == shares[unit].size() || chance > 1 ? 1 : chance);
  }
  return found;
}

bool Buckets::may_have_lost(double chance) const {
  return has_underflown_ && !(shrinkage_.value() * chance > 1e-200L);
}

std::vector<std::uint32_t> Buckets::draw(Random& random) const {
  std::vector<std::uint32_t> world(buckets_.size());
  std::vector<double> weights;
  for (auto unit = order_.rbegin(); unit != order_.rend(); ++unit) {
    weights.assign(network_.units[*unit].values, 1);
    const auto weigh = [&](const Factor& factor) {
      const std::size_t at = potentials_.offset(factor.scope, world);
      const std::size_t stride = factor.entries.size() / weights.size();
      for (std::size_t value = 0; value < weights.size(); ++value)
        weights[value] *= factor.entries[at + stride * value];
    };
    std::ranges::for_each(buckets_[*unit].tables, weigh);
    for (const std::uint32_t child : buckets_[*unit].children) weigh(buckets_[child].message);
    std::partial_sum(weights.begin(), weights.end(), weights.begin());
    const auto drawn =
        std::upper_bound(weights.begin(), weights.end() - 1, random.uniform() * weights.back());
    world[*unit] = static_cast<std::uint32_t>(drawn - weights.begin());
  }
  return world;
}

}  // namespace oddsmith
