#include "methods/fronts/capacities.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::fronts {
namespace {

/// A row with whole weights, so that equal sums are equal.
struct WholeRow {
  long double scale;
  std::vector<std::int64_t> weights;
};

/// Decimals are scaled by a power of ten. Other weights are rounded, far more finely than the
/// row's tolerance. For that, one so large that it settles the row alone is first cut down.
WholeRow whole_row(const Row& row) {
  const Form& form = row.form;
  const auto total = [&](double limit) {
    long double sum = 0;
    for (const Weighted& term : form.decisions) sum += std::min(std::abs(term.weight), limit);
    return sum;
  };
  double limit = HUGE_VAL;
  WholeRow whole{form.decimal_scale().value_or(0), {}};
  if (whole.scale == 0 || whole.scale * total(limit) > 0x1p60L) {
    for (const Weighted& term : form.decisions) limit = std::min(limit, std::abs(term.weight));
    limit = std::max(limit, 2 * (std::abs(row.floor - form.constant) + form.cancellation()));
    whole.scale = 0x1p60L / total(limit);
  }
  for (const Weighted& term : form.decisions)
    whole.weights.push_back(std::llround(std::clamp(term.weight, -limit, limit) * whole.scale));
  return whole;
}

}  // namespace

Capacities::Capacities(const Layout& layout, std::span<const Row> rows, std::size_t decision_count)
    : ranges_(layout.sides.size()), sides_(layout.sides.size()) {
  std::vector<std::vector<Price>> copies(decision_count);
  for (std::uint32_t site = 0; site < layout.sites.size(); ++site) {
    const std::vector<std::uint32_t>& decisions = layout.sites[site].decisions;
    for (std::uint32_t i = 0; i < decisions.size(); ++i)
      copies[decisions[i]].push_back({site, i, 1});
  }
  for (const Row& row : rows) {
    const auto [scale, weights] = whole_row(row);
    std::vector<Price> prices;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      prices.push_back(copies[row.form.decisions[i].index][0]);
      prices.back().amount = -weights[i];
    }
    std::int64_t unit = 0;
    for (const Price& price : prices) unit = std::gcd(unit, price.amount);
    unit = std::max<std::int64_t>(unit, 1);
    for (Price& price : prices) price.amount /= unit;
    const long double room =
        (static_cast<long double>(row.form.constant) - row.floor) * scale / unit;
    add_resource(prices, std::llround(std::clamp(std::floor(room), -0x1p61L, 0x1p61L)), layout);
  }
  for (std::vector<Price>& prices : copies) {
    if (prices.size() == 1) continue;
    prices[0].amount = 1 - static_cast<std::int64_t>(prices.size());
    add_resource(prices, 0, layout);
    for (Price& price : prices) price.amount = -price.amount;
    add_resource(prices, 0, layout);
  }
  for (const auto* order : {&layout.upward, &layout.downward}) {
    for (const SideId id : *order) {
      const Side& side = layout.sides[id];
      if (side.site) {
        plan(id, std::vector(ranges_[id]), {});
      } else {
        plan(id, ranges_[side.left], ranges_[side.right]);
      }
    }
  }
}

void Capacities::add_resource(std::vector<Price> prices, std::int64_t cap, const Layout& layout) {
  Range total{static_cast<std::uint32_t>(totals_.size()), 0, 0, 0};
  for (const Price& price : prices) (price.amount < 0 ? total.least : total.most) += price.amount;
  if (total.least > cap) satisfiable_ = false;
  if (total.least > cap || total.most <= cap) return;
  std::ranges::sort(prices, {}, &Price::site);
  for (const Price& price : prices) {
    std::vector<Range>& ranges = ranges_[2 * price.site];
    Account& account = sides_[2 * price.site];
    account.decision_count = layout.sites[price.site].decisions.size();
    if (ranges.empty() || ranges.back().resource != total.resource) {
      ranges.push_back({total.resource, 1, 0, 0});
      account.prices.resize(ranges.size() * account.decision_count);
      ++total.sites;
    }
    (price.amount < 0 ? ranges.back().least : ranges.back().most) += price.amount;
    account.prices[(ranges.size() - 1) * account.decision_count + price.position] = price.amount;
  }
  totals_.push_back(total);
  caps_.push_back(cap);
}

void Capacities::plan(SideId id, std::span<const Range> left, std::span<const Range> right) {
  ranges_[id].clear();
  std::size_t i = 0;
  std::size_t j = 0;
  while (i < left.size() || j < right.size()) {
    constexpr std::uint32_t past = 0xFFFFFFFFU;
    Range sum{std::min(i < left.size() ? left[i].resource : past,
                       j < right.size() ? right[j].resource : past),
              0, 0, 0};
    const auto take = [&](std::span<const Range> ranges, std::size_t& at) {
      if (at == ranges.size() || ranges[at].resource != sum.resource) return -1;
      sum = {sum.resource, sum.sites + ranges[at].sites, sum.least + ranges[at].least,
             sum.most + ranges[at].most};
      return static_cast<std::int32_t>(at++);
    };
    const std::int32_t from_left = take(left, i);
    const std::int32_t from_right = take(right, j);
    const Range& total = totals_[sum.resource];
    const std::int64_t cap = caps_[sum.resource];
    const bool shared = sum.sites < total.sites;
    sides_[id].steps.push_back({sum.resource, from_left, from_right, cap - (total.most - sum.most),
                                cap - (total.least - sum.least), shared});
    if (!shared) continue;
    ranges_[id].push_back(sum);
    sides_[id].caps.push_back(cap);
  }
}

std::vector<std::int64_t> Capacities::amounts(SideId side, std::size_t option) const {
  const Account& account = sides_[side];
  std::vector<std::int64_t> own(account.steps.size());
  for (std::size_t i = 0; i < account.prices.size(); ++i) {
    if ((option >> i % account.decision_count & 1U) == 0) continue;
    own[i / account.decision_count] += account.prices[i];
  }
  return own;
}

bool Capacities::site_use(SideId side, std::size_t option, std::int64_t* out) const {
  return joint_use(side, amounts(side, option), {}, out);
}

bool Capacities::joint_use(SideId side, Use left, Use right, std::int64_t* out) const {
  for (const Step& step : sides_[side].steps) {
    const std::int64_t sum =
        (step.left < 0 ? 0 : left[step.left]) + (step.right < 0 ? 0 : right[step.right]);
    if (sum > step.ceiling) return false;
    if (step.shared) *out++ = std::max(sum, step.floor);
  }
  return true;
}

bool Capacities::compatible(SideId side, Use mine, Use theirs) const {
  const std::vector<std::int64_t>& caps = sides_[side].caps;
  for (std::size_t i = 0; i < caps.size(); ++i) {
    if (mine[i] + theirs[i] > caps[i]) return false;
  }
  return true;
}

double Capacities::most_tiers() const {
  double most = 1;
  for (SideId id = 0; id < sides_.size(); id += 2) {
    double tiers = 1;
    auto range = ranges_[id].begin();
    for (const Step& step : sides_[id].steps) {
      if (!step.shared) continue;
      const double values = static_cast<double>(std::min(range->most, step.ceiling)) -
                            static_cast<double>(std::max(range->least, step.floor));
      tiers *= std::min(1 + std::max(0.0, values), std::exp2(std::min(3.0 * range->sites, 60.0)));
      ++range;
    }
    most = std::max(most, tiers);
  }
  return most;
}

double Capacities::mean_amount(std::size_t resource) const {
  return static_cast<double>(totals_[resource].most - totals_[resource].least) /
         totals_[resource].sites;
}

double Capacities::price(std::size_t site, std::size_t option,
                         std::span<const double> rates) const {
  if (option == 0) return 0;
  const std::vector<std::int64_t> own = amounts(2 * site, option);
  double total = 0;
  for (std::size_t i = 0; i < own.size(); ++i)
    total += rates[sides_[2 * site].steps[i].resource] * static_cast<double>(own[i]);
  return total;
}

double Capacities::worth_of_caps(std::span<const double> rates) const {
  double total = 0;
  for (std::size_t i = 0; i < caps_.size(); ++i) {
    const auto size = static_cast<double>(totals_[i].most - totals_[i].least);
    total += rates[i] * (static_cast<double>(caps_[i]) + 1e-13 * size);
  }
  return total;
}

std::vector<double> Capacities::excess(std::span<const std::uint32_t> options) const {
  std::vector<double> over(caps_.size());
  for (std::size_t i = 0; i < caps_.size(); ++i) over[i] = -static_cast<double>(caps_[i]);
  for (std::size_t site = 0; site < options.size(); ++site) {
    if (options[site] == 0) continue;
    const std::vector<std::int64_t> own = amounts(2 * site, options[site]);
    for (std::size_t i = 0; i < own.size(); ++i)
      over[sides_[2 * site].steps[i].resource] += static_cast<double>(own[i]);
  }
  return over;
}

Tolls Capacities::tolls(const Layout& layout, std::span<const double> rates) const {
  Tolls out{std::vector<Tolls::Side>(sides_.size())};
  for (const SideId id : layout.upward) {
    const Side& side = layout.sides[id];
    Tolls::Side& toll = out.sides[id];
    if (!side.site) toll.settled = out.sides[side.left].settled + out.sides[side.right].settled;
    for (const Step& step : sides_[id].steps) {
      if (step.shared) {
        toll.rates.push_back(rates[step.resource]);
      } else {
        toll.settled += rates[step.resource] * static_cast<double>(caps_[step.resource]);
      }
    }
  }
  return out;
}

}  // namespace oddsmith::fronts
