#include "search/fronts/ledger.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::fronts {
namespace {

/// A factor that makes the weights whole numbers, so that equal sums are equal: a power of ten
/// where they are decimals, else one so large that rounding them is as fine as a double.
long double whole_scale(const Form& form) {
  long double total = 0;
  for (const Weighted& term : form.decisions) total += std::abs(term.weight);
  const long double largest = 0x1p60L / total;
  const std::optional<double> scale = form.decimal_scale();
  return scale && *scale <= largest ? *scale : largest;
}

}  // namespace

Ledger::Ledger(const Layout& layout, std::span<const Row> rows, std::size_t decision_count)
    : ranges_(layout.sides.size()), sides_(layout.sides.size()) {
  std::vector<std::vector<Price>> copies(decision_count);
  for (std::uint32_t site = 0; site < layout.sites.size(); ++site) {
    const std::vector<std::uint32_t>& decisions = layout.sites[site].decisions;
    for (std::uint32_t i = 0; i < decisions.size(); ++i)
      copies[decisions[i]].push_back({site, i, 1});
  }
  for (const Row& row : rows) {
    const long double scale = whole_scale(row.form);
    std::vector<Price> prices;
    for (const auto [decision, weight] : row.form.decisions) {
      prices.push_back(copies[decision][0]);
      prices.back().amount = std::llround(-weight * scale);
    }
    const long double room = (static_cast<long double>(row.form.constant) - row.floor) * scale;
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

void Ledger::add_resource(std::vector<Price> prices, std::int64_t cap, const Layout& layout) {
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

void Ledger::plan(SideId id, std::span<const Range> left, std::span<const Range> right) {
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
    sides_[id].steps.push_back({from_left, from_right, cap - (total.most - sum.most),
                                cap - (total.least - sum.least), shared});
    if (!shared) continue;
    ranges_[id].push_back(sum);
    sides_[id].caps.push_back(cap);
  }
}

bool Ledger::site_use(SideId side, std::size_t option, std::int64_t* out) const {
  const Account& account = sides_[side];
  std::vector<std::int64_t> own(account.steps.size());
  for (std::size_t i = 0; i < account.prices.size(); ++i) {
    if ((option >> i % account.decision_count & 1U) == 0) continue;
    own[i / account.decision_count] += account.prices[i];
  }
  return joint_use(side, own, {}, out);
}

bool Ledger::joint_use(SideId side, Use left, Use right, std::int64_t* out) const {
  for (const Step& step : sides_[side].steps) {
    const std::int64_t sum =
        (step.left < 0 ? 0 : left[step.left]) + (step.right < 0 ? 0 : right[step.right]);
    if (sum > step.ceiling) return false;
    if (step.shared) *out++ = std::max(sum, step.floor);
  }
  return true;
}

bool Ledger::compatible(SideId side, Use mine, Use theirs) const {
  const std::vector<std::int64_t>& caps = sides_[side].caps;
  for (std::size_t i = 0; i < caps.size(); ++i) {
    if (mine[i] + theirs[i] > caps[i]) return false;
  }
  return true;
}

}  // namespace oddsmith::fronts
