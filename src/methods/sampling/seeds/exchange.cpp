#include "methods/sampling/seeds/exchange.hpp"

#include <cmath>
#include <queue>

namespace oddsmith::sampling {
namespace {

constexpr std::uint32_t nowhere = 0xFFFFFFFFU;
constexpr int most_sweeps = 12;
/// So many of the best columns outside the plan are tried in each move.
constexpr std::size_t strong_count = 24;

}  // namespace

Exchange::Exchange(const Coverage& coverage, const Amounts& amounts,
                   std::vector<std::uint8_t> is_allowed, double budget, const Limits& limits)
    : coverage_(coverage),
      amounts_(amounts),
      is_allowed_(std::move(is_allowed)),
      budget_(budget),
      limits_(limits),
      sets_of_(
          coverage.choices.size(), limits,
          [&](auto put) {
            for (std::uint32_t set = 0; set < coverage.size(); ++set) {
              for (const std::uint32_t column : coverage[set]) put(column, set);
            }
          },
          3),
      meetings_(coverage.size()),
      margins_(amounts.singles),
      places_(margins_.size(), nowhere),
      value_(amounts.base) {
  for (std::size_t set = 0; set < coverage.size(); ++set) {
    for (const std::uint32_t column : coverage[set]) margins_[column] += amounts.weights[set];
  }
  is_freed_.reset(margins_.size());
}

bool Exchange::fits(std::uint32_t column) const {
  return is_allowed_[column] == 1 && places_[column] == nowhere &&
         affords(budget_, spent_ + coverage_.costs[column]);
}

void Exchange::add(std::uint32_t column) {
  if (work_ > 1e5) limits_.spend(std::exchange(work_, 0));
  const double margin = margins_[column];
  std::size_t looks = 10 + 3 * sets_of_[column].size();
  for (const std::uint32_t set : sets_of_[column]) {
    Meeting& meeting = meetings_[set];
    if (meeting.count == 1) margins_[meeting.columns] -= amounts_.weights[set];
    meeting.columns ^= column;
    if (meeting.count++ > 0) continue;
    const double weight = amounts_.weights[set];
    for (const std::uint32_t other : coverage_[set]) margins_[other] -= weight;
    looks += 10 + coverage_[set].size();
  }
  work_ += 2.0 * static_cast<double>(looks);
  value_ += margins_[column] = margin;
  spent_ += coverage_.costs[column];
  places_[column] = static_cast<std::uint32_t>(plan_.size());
  plan_.push_back(column);
  changed_.push_back(column);
}

void Exchange::remove(std::uint32_t column) {
  const double margin = margins_[column];
  std::size_t looks = 10 + 3 * sets_of_[column].size();
  for (const std::uint32_t set : sets_of_[column]) {
    Meeting& meeting = meetings_[set];
    meeting.columns ^= column;
    if (--meeting.count == 1) margins_[meeting.columns] += amounts_.weights[set];
    if (meeting.count > 0) continue;
    const double weight = amounts_.weights[set];
    for (const std::uint32_t other : coverage_[set]) {
      margins_[other] += weight;
      if (is_freed_.add(other)) freed_.push_back(other);
    }
    looks += 10 + coverage_[set].size();
  }
  work_ += 2.0 * static_cast<double>(looks);
  value_ -= margins_[column] = margin;
  places_[plan_[places_[column]] = plan_.back()] = places_[column];
  places_[column] = nowhere;
  plan_.pop_back();
  spent_ = plan_.empty() ? 0 : spent_ - coverage_.costs[column];
  changed_.push_back(column);
}

void Exchange::set(const Plan& order) {
  std::vector<std::uint8_t> stays(places_.size());
  double spent = 0;
  for (const std::uint32_t column : order) {
    if (is_allowed_[column] == 0 || !affords(budget_, spent + coverage_.costs[column])) continue;
    spent += coverage_.costs[column];
    stays[column] = 1;
  }
  for (const std::uint32_t column : Plan(plan_)) {
    if (stays[column] == 0) remove(column);
  }
  for (const std::uint32_t column : order) {
    if (stays[column] == 1 && places_[column] == nowhere) add(column);
  }
  spent_ = spent;
}

// Margins only fall, so an entry that is on top and up to date is the best.
void Exchange::fill_from(const Plan& candidates, std::uint32_t but) {
  const double least = 1e-12 * std::abs(value_);
  std::vector<std::pair<double, std::uint32_t>> heap;
  for (const std::uint32_t column : candidates) {
    if (column != but && margins_[column] > least && fits(column))
      heap.emplace_back(yield_of(column), ~column);
  }
  work_ += 8.0 * static_cast<double>(candidates.size());
  double cheapest = unlimited;
  for (const auto& [known, column] : heap) cheapest = std::min(cheapest, coverage_.costs[~column]);
  std::priority_queue queue{std::less(), std::move(heap)};
  while (!queue.empty() && affords(budget_, spent_ + cheapest)) {
    const double known = queue.top().first;
    const std::uint32_t column = ~queue.top().second;
    queue.pop();
    work_ += 40;
    if (!fits(column) || margins_[column] <= least) continue;
    if (yield_of(column) >= known) {
      add(column);
    } else {
      queue.emplace(yield_of(column), ~column);
    }
  }
}

Plan Exchange::outsiders() const {
  Plan found;
  for (std::uint32_t column = 0; column < places_.size(); ++column) {
    if (places_[column] == nowhere && is_allowed_[column] == 1 &&
        affords(budget_, coverage_.costs[column]))
      found.push_back(column);
  }
  return found;
}

void Exchange::fill() { fill_from(outsiders(), nowhere); }

bool Exchange::keep_if_better(double before) {
  if (value_ > before + 1e-10 * std::abs(before) && affords(budget_, spent_)) return true;
  const Plan changed = changed_;
  for (auto column = changed.rbegin(); column != changed.rend(); ++column)
    places_[*column] == nowhere ? add(*column) : remove(*column);
  value_ = before;
  return false;
}

/// Takes a column out, and fills up without it.
bool Exchange::replace(std::uint32_t column, const Plan& strong) {
  const double before = value_;
  changed_.clear();
  freed_ = strong;
  is_freed_.reset(margins_.size());
  remove(column);
  fill_from(freed_, column);
  return keep_if_better(before);
}

/// Puts a column in, and makes room by dropping those with the least yield.
bool Exchange::force(std::uint32_t column, const Plan& strong) {
  const double before = value_;
  changed_.clear();
  freed_ = strong;
  is_freed_.reset(margins_.size());
  add(column);
  while (!affords(budget_, spent_) && plan_.size() > 1) {
    work_ += 3.0 * static_cast<double>(plan_.size());
    remove(std::ranges::min(plan_, {}, [&](std::uint32_t other) {
      return other == column || coverage_.costs[other] == 0 ? unlimited : yield_of(other);
    }));
  }
  fill_from(freed_, nowhere);
  return keep_if_better(before);
}

void Exchange::improve() {
  const bool costs_differ =
      std::ranges::adjacent_find(coverage_.costs, std::not_equal_to()) != coverage_.costs.end();
  const auto best_of = [](Plan columns, std::size_t count, auto key) {
    count = std::min(count, columns.size());
    std::ranges::partial_sort(columns, columns.begin() + static_cast<std::ptrdiff_t>(count),
                              std::greater(),
                              [&](std::uint32_t column) { return std::pair(key(column), column); });
    columns.resize(count);
    return columns;
  };
  const auto by_yield = [&](std::uint32_t column) { return yield_of(column); };
  bool has_gained = true;
  for (int sweep = 0; sweep < most_sweeps && std::exchange(has_gained, false); ++sweep) {
    fill();
    const Plan strong = best_of(outsiders(), strong_count, by_yield);
    for (const std::uint32_t column : Plan(plan_)) has_gained |= replace(column, strong);
    if (!costs_differ) continue;
    // Going by yield can miss one dear seed that is worth more than many cheap ones.
    Plan tempting =
        best_of(outsiders(), strong_count, [&](std::uint32_t column) { return margins_[column]; });
    tempting.insert(tempting.end(), strong.begin(), strong.end());
    for (const std::uint32_t column : tempting)
      has_gained |= places_[column] == nowhere && force(column, strong);
  }
  limits_.spend(std::exchange(work_, 0));
}

}  // namespace oddsmith::sampling
