#include "methods/sampling/seeds/pool_search.hpp"

#include <cmath>

#include "methods/sampling/seeds/exchange.hpp"
#include "support/repeats.hpp"

namespace oddsmith::sampling {
namespace {

constexpr std::uint32_t no_column = 0xFFFFFFFFU;
/// Marks a column, where a set's number could stand.
constexpr std::uint32_t lone = 0x80000000U;
constexpr int most_rounds = 6;
constexpr int most_passes = 80;
constexpr int most_kicks = 60;
constexpr std::size_t smallest_core = 200;
/// Branching is of no use unless this many nodes can be afforded.
constexpr double fewest_nodes = 100;
constexpr std::size_t most_columns_to_branch = 1000;

}  // namespace

struct PoolSearch::Core {
  Coverage coverage;
  Amounts estimate;
  Amounts optimistic;
  std::vector<std::uint32_t> column_of;  // By choice.
  std::vector<std::uint32_t> images;     // Of the pool's sets: a set, a lone column, or none.

  [[nodiscard]] Plan columns(const Plan& choices) const {
    Plan found;
    for (const std::uint32_t choice : choices) {
      if (column_of[choice] != no_column) found.push_back(column_of[choice]);
    }
    return found;
  }
  [[nodiscard]] Plan choices(Plan columns) const {
    for (std::uint32_t& column : columns) column = coverage.choices[column];
    return columns;
  }
  template <class Item>
  [[nodiscard]] std::vector<Item> by_column(const std::vector<Item>& by_choice) const {
    std::vector<Item> items;
    items.reserve(coverage.choices.size());
    for (const std::uint32_t choice : coverage.choices) items.push_back(by_choice[choice]);
    return items;
  }
  [[nodiscard]] double worth(const Plan& choices, const Amounts& amounts) const {
    Strategy made(coverage.choices.size());
    double total = amounts.base;
    for (const std::uint32_t column : columns(choices)) {
      made[column] = 1;
      total += amounts.singles[column];
    }
    for (std::size_t set = 0; set < coverage.size(); ++set) {
      if (std::ranges::any_of(coverage[set], [&](std::uint32_t each) { return made[each] == 1; }))
        total += amounts.weights[set];
    }
    return total;
  }
};

PoolSearch::PoolSearch(const Selection& selection, SetPool pool)
    : selection_(selection), pool_(std::move(pool)) {}

PoolSearch::Core PoolSearch::core_of(Plan choices, const Limits& limits) const {
  Core core;
  sort_distinct(choices);
  core.column_of.assign(selection_.costs.size(), no_column);
  for (std::uint32_t column = 0; column < choices.size(); ++column)
    core.column_of[choices[column]] = column;
  core.coverage.choices = std::move(choices);
  core.coverage.costs = core.by_column(selection_.costs);
  core.estimate = {pool_.estimate.base, core.by_column(pool_.estimate.singles), {}};
  core.optimistic = {pool_.optimistic.base, core.by_column(pool_.optimistic.singles), {}};
  core.images.reserve(pool_.sets);
  Plan members(core.coverage.choices.size() + 1);
  pool_.for_sets(limits, [&](std::span<const std::uint32_t> set, std::size_t depth) {
    std::size_t size = 0;
    for (const std::uint32_t choice : set)
      size += (members[size] = core.column_of[choice]) != no_column ? 1 : 0;
    const std::uint32_t image = size > 1 ? core.coverage.add({members.data(), size}) : members[0];
    core.images.push_back(size == 0 ? no_column : size == 1 ? image | lone : image);
    if (size == 0) return;
    for (const auto& [own, whole] : {std::pair(&core.estimate, &pool_.estimate),
                                     std::pair(&core.optimistic, &pool_.optimistic)}) {
      if (size > 1 && image == own->weights.size()) own->weights.push_back(0);
      (size > 1 ? own->weights : own->singles)[image] += whole->weights[depth];
    }
  });
  core.coverage.close();
  limits.spend(static_cast<double>(25 * pool_.sets + 40 * core.coverage.size()));
  return core;
}

/// Goes by what each choice would add to the plan, or take over from one of its seeds.
Plan PoolSearch::promising(const Limits& limits) const {
  Plan choices;
  for (std::uint32_t choice = 0; choice < shares_.size(); ++choice) {
    if (affords(budget_, selection_.costs[choice]) && pool_.recipe.is_closed[choice] == 0)
      choices.push_back(choice);
  }
  if (choices.size() > smallest_core) {
    std::vector<double> gains = pool_.estimate.singles;
    pool_.for_sets(limits, [&](std::span<const std::uint32_t> set, std::size_t depth) {
      float met = 0;
      for (const std::uint32_t choice : set) met += shares_[choice];
      const double gain = pool_.estimate.weights[depth] * std::min(1.0F, 1.5F - met);
      if (gain <= 0) return;
      for (const std::uint32_t choice : set) gains[choice] += gain;
    });
    choices = best_by_yield(gains, selection_.costs, choices, 3 * budget_, smallest_core);
  }
  for (std::uint32_t choice = 0; choice < shares_.size(); ++choice) {
    if (shares_[choice] > 0) choices.push_back(choice);
  }
  for (const Plan* more : {&plan_, &pool_.sentinels})
    choices.insert(choices.end(), more->begin(), more->end());
  return choices;
}

void PoolSearch::find_plan(const Core& core, std::span<const Plan> starts, const Limits& limits,
                           double work_for_kicks) {
  Amounts credited = core.estimate;
  for (const std::uint32_t column : core.columns(pool_.sentinels))
    credited.singles[column] += pool_.sentinel_weight;
  std::vector<std::uint8_t> is_open = core.by_column(pool_.recipe.is_closed);
  for (std::uint8_t& mark : is_open) mark = 1 - mark;
  Exchange exchange(core.coverage, credited, std::move(is_open), budget_, limits);
  const auto offer = [&] {
    if (exchange.value() <= credit_) return;
    credit_ = exchange.value();
    plan_ = core.choices(exchange.plan());
    value_ = core.worth(plan_, core.estimate);
    rating_ = core.worth(plan_, core.optimistic);
  };
  for (const Plan& start : starts) {
    exchange.set(core.columns(start));
    exchange.fill();
    offer();
    exchange.improve();
    offer();
  }
  // A kick puts a few random columns first, which pushes others out.
  const double end = limits.work() + work_for_kicks;
  Random random(pool_.sets);
  for (int kick = 0; kick < most_kicks && limits.work() < end; ++kick) {
    Plan order = core.columns(plan_);
    for (std::size_t count = order.size(); count > 1; --count)
      std::swap(order[count - 1], order[random.below(count)]);
    for (int more = 0; more < 4; ++more) {
      const std::uint32_t column = random.below(core.coverage.choices.size());
      if (std::ranges::count(order, column) == 0) order.insert(order.begin(), column);
    }
    exchange.set(order);
    exchange.improve();
    offer();
  }
}

/// Returns the bound that the core's duals give for all choices.
double PoolSearch::price(const Core& core, const Lagrangian& duals, const Limits& limits) {
  // A column whose price is high enough gives up sets in which it is alone among the core.
  std::vector<double> lone_duals(core.coverage.choices.size(), 1);
  for (std::size_t column = 0; column < lone_duals.size(); ++column) {
    const double own =
        core.optimistic.singles[column] - pool_.optimistic.singles[core.coverage.choices[column]];
    const double lead = duals.prices()[column] - duals.least_yield() * core.coverage.costs[column];
    if (lead > 0) lone_duals[column] = own > lead ? 1 - lead / own : 0;
  }
  std::vector<double> prices = pool_.optimistic.singles;
  double slack = 0;
  const std::uint32_t* image = core.images.data();
  pool_.for_sets(limits, [&](std::span<const std::uint32_t> set, std::size_t depth) {
    const std::uint32_t same = *image++;
    const double dual = same == no_column ? 1
                        : same >= lone    ? lone_duals[same - lone]
                                          : duals.duals()[same];
    const double weight = pool_.optimistic.weights[depth];
    slack += weight * (1 - dual);
    if (dual == 0) return;
    for (const std::uint32_t choice : set) prices[choice] += weight * dual;
  });
  const Knapsack packed = fractional_knapsack(prices, selection_.costs, budget_);
  const double bound = pool_.optimistic.base + (slack + packed.total) * (1 + 1e-9);
  if (bound >= root_bound_) return bound;
  bound_ = root_bound_ = bound;
  least_yield_ = packed.least_yield;
  prices_ = prices;
  for (std::size_t choice = 0; choice < prices.size(); ++choice)
    prices[choice] *= 1 - pool_.recipe.is_closed[choice];
  guessed_ = packed.total - fractional_knapsack(prices, selection_.costs, budget_).total;
  return bound;
}

void PoolSearch::start(double budget, const Plan& plan, const std::vector<float>& shares,
                       double tolerance, const Context& context) {
  const Limits& limits = context.limits;
  const double begun = limits.work();
  budget_ = budget;
  plan_ = plan;
  shares_ = shares;
  shares_.resize(selection_.costs.size());
  for (const std::uint32_t choice : plan) shares_[choice] += shares.empty() ? 1 : 0;
  credit_ = value_ = rating_ = -unlimited;
  bound_ = root_bound_ = unlimited;
  prices_.clear();
  guessed_ = 0;
  branching_.reset();
  has_declined_ = false;
  Plan choices = promising(limits);
  for (int round = 1;; ++round) {
    const Core core = core_of(std::move(choices), limits);
    if (round == 1) {
      first_value_ = core.worth(plan, core.estimate);
      find_plan(core, std::array{plan}, limits);
    }
    Lagrangian duals(core.coverage, core.optimistic, budget, core.by_column(shares_));
    const double margin = tolerance * std::abs(rating_);
    duals.lower(rating_ + margin, std::max(margin, (duals.bound() - rating_) / 500), most_passes,
                limits);
    const double missing = price(core, duals, limits) - duals.bound();
    Plan rounded;
    for (std::size_t column = 0; column < core.coverage.choices.size(); ++column) {
      const std::uint32_t choice = core.coverage.choices[column];
      if ((shares_[choice] = duals.shares()[column]) > 0) rounded.push_back(choice);
    }
    Plan wanted;
    for (std::uint32_t choice = 0; choice < prices_.size(); ++choice) {
      const double cost = selection_.costs[choice];
      if (core.column_of[choice] == no_column && pool_.recipe.is_closed[choice] == 0 &&
          affords(budget, cost) && prices_[choice] > 0.9 * least_yield_ * cost)
        wanted.push_back(choice);
    }
    const bool is_last = missing - guessed_ <= std::max(margin, (bound_ - rating_) / 12) ||
                         wanted.empty() || round == most_rounds ||
                         (round > 1 && limits.work() - begun > context.work);
    if (is_last && bound_ - rating_ > 2 * margin) {
      std::ranges::stable_sort(rounded, std::greater(),
                               [&](std::uint32_t choice) { return shares_[choice]; });
      find_plan(core, std::array{plan_, rounded}, limits);
    }
    if (is_last) return mark_close_choices();
    choices = best_by_yield(prices_, selection_.costs, wanted, 0, core.coverage.choices.size());
    choices.insert(choices.end(), core.coverage.choices.begin(), core.coverage.choices.end());
  }
}

// They will be needed in the next core too.
void PoolSearch::mark_close_choices() {
  const auto sharing = static_cast<std::size_t>(std::ranges::count_if(shares_, std::identity()));
  Plan close;
  for (std::uint32_t choice = 0; choice < prices_.size(); ++choice) {
    if (shares_[choice] == 0 && pool_.recipe.is_closed[choice] == 0 &&
        prices_[choice] > 0.8 * least_yield_ * selection_.costs[choice])
      close.push_back(choice);
  }
  for (const std::uint32_t choice : best_by_yield(prices_, selection_.costs, close, 0, 2 * sharing))
    shares_[choice] = 1e-9F;
}

bool PoolSearch::branch(double floor, const Context& context) {
  if (prices_.empty() || (!branching_ && std::exchange(has_declined_, true))) return false;
  // A plan with one of the others is rated below the one at hand.
  Plan choices = plan_;
  for (std::uint32_t choice = 0; choice < prices_.size() && !branching_; ++choice) {
    const double cost = selection_.costs[choice];
    if (affords(budget_, cost) && root_bound_ + prices_[choice] - least_yield_ * cost > rating_)
      choices.push_back(choice);
  }
  if (!branching_) {
    if (choices.size() > most_columns_to_branch) return false;
    Core core = core_of(std::move(choices), context.limits);
    const auto size = static_cast<double>(core.coverage.entries() + 5 * core.coverage.size());
    const double room = std::min(Allowance(context).left(0), 1e11);
    if (size > 0 && 100 * size < room) find_plan(core, {}, context.limits, std::min(1e9, room / 8));
    if (fewest_nodes * 20 * size > room) return false;
    const std::vector<float> shares = core.by_column(shares_);
    branching_.emplace(std::move(core.coverage), std::move(core.optimistic), budget_, shares,
                       bound_);
  }
  const Plan known = branching_->plan();
  const bool has_lowered = branching_->lower(std::max(floor, rating_), context);
  bound_ = std::min(bound_, branching_->bound());
  if (const Plan& found = branching_->plan(); found != known)
    find_plan(core_of(found, context.limits), std::array{found}, context.limits);
  return has_lowered;
}

Plan PoolSearch::greedy(double budget, const Limits& limits) const {
  const Core core = core_of(selection_.every_choice(), limits);
  Exchange exchange(core.coverage, core.estimate, Strategy(selection_.costs.size(), 1), budget,
                    limits);
  exchange.fill();
  return exchange.plan();
}

std::vector<std::uint8_t> PoolSearch::poor_choices(const Limits& limits) const {
  std::vector<std::uint8_t> is_poor(selection_.costs.size());
  if (prices_.empty()) return is_poor;
  // A closed choice would be credited with all of its light sets.
  std::vector<double> gains = pool_.optimistic.singles;
  pool_.for_sets(limits, [&](std::span<const std::uint32_t> set, std::size_t depth) {
    if (pool_.recipe.thinning[depth] > 0) return;
    for (const std::uint32_t choice : set) gains[choice] += pool_.optimistic.weights[depth];
  });
  const double quantum = pool_.quantum();
  for (std::uint32_t choice = 0; choice < is_poor.size(); ++choice) {
    const double gain = std::max(gains[choice], prices_[choice]);
    const double luck =
        3 * std::sqrt(quantum * std::max(0.0, gain + selection_.price(choice))) + 6 * quantum;
    is_poor[choice] =
        shares_[choice] == 0 && gain + luck < 0.9 * least_yield_ * selection_.costs[choice] ? 1 : 0;
  }
  for (const Plan* kept : {&plan_, &pool_.sentinels}) {
    for (const std::uint32_t choice : *kept) is_poor[choice] = 0;
  }
  return is_poor;
}

}  // namespace oddsmith::sampling
