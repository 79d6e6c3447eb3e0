#include "methods/sampling/seeds/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oddsmith::sampling {
namespace {

/// A price that is this part above the knapsack's last yield takes a share from 0 to 1.
constexpr double stiffness = 1;

double clipped(double share) { return std::min(1.0, std::max(0.0, share)); }

}  // namespace

Lagrangian::Lagrangian(const Coverage& coverage, const Amounts& amounts, double budget,
                       std::vector<float> shares, std::vector<float> duals)
    : coverage_(coverage),
      amounts_(amounts),
      budget_(budget),
      shares_(std::move(shares)),
      duals_(std::move(duals)),
      prices_(amounts.singles),
      columns_(shares_.size()) {
  const bool is_cold = duals_.empty();
  duals_.resize(coverage.size());
  for (std::size_t set = 0; set < coverage.size(); ++set) {
    if (is_cold) {
      double met = 0;
      for (const std::uint32_t column : coverage[set]) met += shares_[column];
      duals_[set] = static_cast<float>(clipped(1.5 - met));
    }
    slack_ += amounts.weights[set] * (1.0 - duals_[set]);
    if (duals_[set] == 0) continue;
    for (const std::uint32_t column : coverage[set])
      prices_[column] += amounts.weights[set] * duals_[set];
  }
  record();
  yield_ = least_yield_;
  // Where the budget does not bind, the prices themselves set the scale.
  for (const double price : prices_) scale_ += std::abs(price);
  scale_ = 0.05 * scale_ / static_cast<double>(prices_.size() + 1) + 1e-300;
}

void Lagrangian::record() {
  const Knapsack packed = fractional_knapsack(prices_, coverage_.costs, budget_);
  const double bound = amounts_.base + slack_ + packed.total;
  if (bound >= bound_) return;
  bound_ = bound;
  least_yield_ = packed.least_yield;
  best_duals_ = duals_;
  best_prices_ = prices_;
}

void Lagrangian::centre() {
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const double cost = coverage_.costs[column];
    const double charge = yield_ * cost - std::min(0.0, amounts_.singles[column]);
    const double give = 1 / (stiffness * charge + scale_);
    columns_[column] = {shares_[column] + give * (prices_[column] - yield_ * cost), give};
    if (!affords(budget_, cost)) columns_[column] = {0, 0};
  }
}

void Lagrangian::pass(const Limits& limits) {
  Column* columns = columns_.data();
  for (std::size_t set = 0; set < coverage_.size(); ++set) {
    if (set % 65536 == 65535) limits.check();
    const std::span<const std::uint32_t> members = coverage_[set];
    double met = 0;
    double give = 1e-300;
    for (const std::uint32_t column : members) {
      met += clipped(columns[column].urge);
      give += columns[column].give;
    }
    const double weight = amounts_.weights[set];
    const float old = duals_[set];
    if (met >= 1 ? met == 1 || old == 0 : old == 1) continue;
    duals_[set] = static_cast<float>(clipped(old + (1 - met) / (weight * give + 1e-300)));
    const double change = weight * (static_cast<double>(duals_[set]) - old);
    slack_ -= change;
    for (const std::uint32_t column : members) {
      prices_[column] += change;
      columns[column].urge += change * columns[column].give;
    }
  }
}

/// Moves the budget's dual until the shares spend it, by Newton's steps within a bracket.
void Lagrangian::spend_budget() {
  const std::vector<double>& costs = coverage_.costs;
  double low = -yield_;
  double high = unlimited;
  double shift = 0;
  const auto urge = [&](std::size_t column) {
    return columns_[column].urge - shift * costs[column] * columns_[column].give;
  };
  for (int step = 0; step < 30 && std::isfinite(budget_); ++step) {
    double excess = -budget_;
    double slope = 1e-300;
    for (std::size_t column = 0; column < costs.size(); ++column) {
      const double now = urge(column);
      excess += costs[column] * clipped(now);
      if (now > 0 && now < 1) slope += costs[column] * costs[column] * columns_[column].give;
    }
    if (std::abs(excess) <= 1e-6 * budget_ || (excess < 0 && shift == -yield_)) break;
    (excess > 0 ? low : high) = shift;
    const double top = std::min(high, 2 * (yield_ + low) + scale_ / (budget_ + 1e-300) - yield_);
    const double next = shift + excess / slope;
    shift = next > low && next < top ? next : std::isinf(high) ? top : (low + high) / 2;
  }
  for (std::size_t column = 0; column < costs.size(); ++column)
    shares_[column] = static_cast<float>(clipped(urge(column)));
  yield_ += shift;
}

void Lagrangian::lower(double cutoff, double tolerance, int most_passes, const Limits& limits) {
  constexpr int patience = 4;
  double earlier = bound_;
  for (int passes = 1; passes <= most_passes && bound_ > cutoff; ++passes) {
    centre();
    pass(limits);
    spend_budget();
    record();
    limits.spend(2.5 * static_cast<double>(coverage_.entries()) +
                 static_cast<double>(12 * coverage_.size() + 60 * columns_.size()));
    if (passes % patience == 0 && std::exchange(earlier, bound_) - bound_ <= tolerance) return;
  }
}

}  // namespace oddsmith::sampling
