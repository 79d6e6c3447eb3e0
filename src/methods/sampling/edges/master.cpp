#include "methods/sampling/edges/master.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace oddsmith::sampling {
namespace {

constexpr int most_idle_solves = 3;
/// Covers the rounding of the sums that a bound is made of.
constexpr double rounding_share = 1e-10;

}  // namespace

// The solver's tolerances are absolute, so masses and costs are scaled to about 1.
Master::Master(const Pool& pool) : pool_(pool), is_fixed_(pool.items.size()) {
  double total = 0;
  for (const Pool::Block& block : pool.blocks) {
    double& mass = masses_.emplace_back();
    for (const Pool::World& world : block.worlds) mass += pool.inflated(world.mass);
    total += mass;
  }
  if (pool.columns == 0 || total == 0) return;
  scale_ = static_cast<double>(masses_.size()) / total;
  const auto columns = std::span(pool.items).first(pool.columns);
  double costs = 0;
  for (const Pool::Item& item : columns) costs += item.cost;
  if (costs > 0) cost_scale_ = static_cast<double>(pool.columns) / costs;

  std::vector<double> objective;
  lp::Row budget;
  for (const Pool::Item& item : columns) {
    budget.columns.push_back(static_cast<int>(objective.size()));
    budget.weights.push_back(item.cost * cost_scale_);
    objective.push_back(std::clamp((item.credit - item.price) * scale_, -1e9, 1e9));
  }
  std::vector<double> uppers(pool.columns, 1);
  for (const double mass : masses_) {
    objective.push_back(1);
    uppers.push_back(mass * scale_);
  }
  program_.reset(
      module_function<decltype(oddsmith_new_lp)>("lp", "oddsmith_new_lp")(objective, uppers));
  std::vector<lp::Row> rows{budget};
  for (int column = 0; const Plan& rivals : pool.rivals()) {
    if (!rivals.empty() && static_cast<int>(rivals[0]) > column) {
      lp::Row& row = rows.emplace_back(lp::Row{{column}, {}, 1});
      row.columns.insert(row.columns.end(), rivals.begin(), rivals.end());
      row.weights.assign(row.columns.size(), 1);
    }
    ++column;
  }
  first_cut_ = rows.size();
  program_->add_rows(rows);
}

void Master::restrict(double budget, std::span<const Fixing> fixings) {
  for (const Fixing& fixing : fixings_) is_fixed_[fixing.column] = 0;
  fixings_.assign(fixings.begin(), fixings.end());
  left_ = with_rounding(budget);
  for (const auto [column, chosen] : fixings) {
    is_fixed_[column] = 1;
    left_ -= chosen ? pool_.items[column].cost : 0;
  }
  left_ = std::max(0.0, left_) + (with_rounding(budget) - budget);
  if (std::isinf(budget)) left_ = budget;
  if (!program_) return;
  program_->set_upper(0, std::min(budget * cost_scale_, 2.0 * static_cast<double>(pool_.columns)));
  for (std::size_t column = 0; column < pool_.columns; ++column)
    program_->set_range(static_cast<int>(column), 0, pool_.items[column].cost <= left_ ? 1 : 0);
  for (const auto [column, chosen] : fixings)
    program_->set_range(static_cast<int>(column), chosen ? 1 : 0, chosen ? 1 : 0);
}

void Master::add(std::vector<Cut> cuts) {
  if (!program_) return;
  drop_idle_cuts();
  std::vector<lp::Row> rows;
  for (Cut& cut : cuts) {
    lp::Row& row = rows.emplace_back();
    row = {{static_cast<int>(pool_.columns + cut.block)}, {1}, cut.constant * scale_};
    for (auto& [item, weight] : cut.terms) {
      // One whole choice can do no more than feed the rest of the block.
      weight = std::min(weight, std::max(0.0, masses_[cut.block] - cut.constant));
      if (item >= pool_.columns || weight * scale_ < 1e-7) continue;
      row.columns.push_back(static_cast<int>(item));
      row.weights.push_back(-weight * scale_);
    }
    cuts_.push_back({std::move(cut)});
  }
  program_->add_rows(rows);
}

void Master::drop_idle_cuts() {
  const auto is_idle = [](const Kept& kept) { return kept.idle > most_idle_solves; };
  std::vector<int> rows;
  for (std::size_t index = 0; index < cuts_.size(); ++index) {
    if (is_idle(cuts_[index])) rows.push_back(static_cast<int>(first_cut_ + index));
  }
  if (!rows.empty()) program_->remove_rows(rows);
  std::erase_if(cuts_, is_idle);
}

Master::Solution Master::solve(const Limits& limits) {
  Solution solution{std::vector<double>(pool_.columns), masses_, 0, 0, {}, 0};
  if (program_) {
    limits.spend(program_->solve([&] { return attempt([&] { limits.check(); }) != Stop::none; }));
    const std::span<const double> values = program_->values();
    for (std::size_t column = 0; column < pool_.columns; ++column)
      solution.shares[column] = values[column] > 1e-7 ? std::min(values[column], 1.0) : 0;
    for (std::size_t block = 0; block < masses_.size(); ++block)
      solution.fed[block] = values[pool_.columns + block] / scale_;
  }
  bound_from_duals(solution);
  limits.spend(20 * static_cast<double>(pool_.items.size()));
  return solution;
}

// Each cut bounds its block, and so does the block's whole mass. So does any mean of those, and the
// duals only choose which. What remains is linear in the items, and a knapsack bounds it.
void Master::bound_from_duals(Solution& solution) {
  std::vector<double>& gains = solution.gains;
  for (const Pool::Item& item : pool_.items) gains.push_back(item.credit - item.price);
  const auto dual = [&](std::size_t cut) {
    const double value = program_->duals()[first_cut_ + cut];
    return value > 1e-9 ? std::min(value, 1.0) : 0;
  };
  std::vector<double> totals(masses_.size());
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) totals[cuts_[cut].cut.block] += dual(cut);
  double constant = 0;
  for (std::size_t index = 0; index < cuts_.size(); ++index) {
    auto& [cut, idle] = cuts_[index];
    const double share = dual(index) / std::max(1.0, totals[cut.block]);
    const bool is_slack = cut.at(solution.shares) > solution.fed[cut.block] + 1e-6 / scale_;
    idle = is_slack ? idle + 1 : 0;
    if (share == 0) continue;
    constant += share * cut.constant;
    for (const auto [item, weight] : cut.terms) gains[item] += share * weight;
  }
  for (std::size_t block = 0; block < masses_.size(); ++block)
    constant += std::max(0.0, 1 - totals[block]) * masses_[block];
  double prices = 0;
  for (const auto [column, chosen] : fixings_) {
    constant += chosen ? gains[column] : 0;
    prices += chosen ? pool_.items[column].price : 0;
  }
  const auto rounded_up = [&](double rest) {
    return constant + rest + rounding_share * (std::abs(constant) + rest + prices);
  };
  solution.bound = rounded_up(knapsack(gains, solution.least_yield));
  solution.bound_on_columns =
      rounded_up(knapsack(std::span(gains).first(pool_.columns), solution.least_yield));
}

// Of rivals it takes the steps along the upper hull of their costs and gains, each as an item.
double Master::knapsack(std::span<const double> gains, double& least_yield) const {
  std::vector<std::uint32_t> taken;
  for (const auto [column, chosen] : fixings_) {
    if (chosen) taken.push_back(pool_.items[column].bundle);
  }
  std::ranges::sort(taken);
  std::vector<double> amounts;
  std::vector<double> costs;
  std::vector<std::tuple<std::uint32_t, double, double>> options;
  for (std::uint32_t index = 0; index < gains.size(); ++index) {
    const auto& [choice, cost, price, credit, bundle] = pool_.items[index];
    if (gains[index] <= 0 || is_fixed_[index] == 1 || (cost > left_ && choice != no_decision))
      continue;
    if (bundle == no_decision) {
      costs.push_back(std::min(cost, left_));
      amounts.push_back(cost > left_ ? gains[index] * left_ / cost : gains[index]);
    } else if (!std::ranges::binary_search(taken, bundle)) {
      options.emplace_back(bundle, cost, gains[index]);
    }
  }
  std::ranges::sort(options);
  for (auto option = options.begin(); option != options.end();) {
    const std::size_t first = amounts.size();
    double cost_so_far = 0;
    double gain_so_far = 0;
    for (const std::uint32_t own = std::get<0>(*option);
         option != options.end() && std::get<0>(*option) == own; ++option) {
      const auto [bundle, cost, gain] = *option;
      if (gain <= gain_so_far) continue;
      double more_cost = cost - std::exchange(cost_so_far, cost);
      double more_gain = gain - std::exchange(gain_so_far, gain);
      for (; amounts.size() > first && more_gain * costs.back() >= amounts.back() * more_cost;
           amounts.pop_back(), costs.pop_back()) {
        more_cost += costs.back();
        more_gain += amounts.back();
      }
      costs.push_back(std::min(more_cost, left_));
      amounts.push_back(more_gain);
    }
  }
  const Knapsack packed = fractional_knapsack(amounts, costs, left_);
  least_yield = packed.least_yield;
  return packed.total;
}

}  // namespace oddsmith::sampling
