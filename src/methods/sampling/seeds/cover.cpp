#include "methods/sampling/seeds/cover.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <tuple>

namespace oddsmith::sampling {
namespace {

/// Past this many looks at the heap, only every so many steps work out a bound.
constexpr std::size_t looks_for_every_step = 5'000'000;

class Greedy {
 public:
  Greedy(const Selection& selection, const SetPool& pool, std::span<const float> promise,
         double budget, const Limits& limits)
      : selection_(selection),
        pool_(pool),
        budget_(budget),
        sets_a_price_(static_cast<double>(pool.drawn) / selection.total_weight()),
        unmet_(selection.costs.size()),
        is_met_(pool.size()),
        ticker_(limits) {
    // Where sets are few, a seed that meets none of them is still worth having.
    const bool sparse = pool.drawn < 10 * selection.costs.size() && selection.prices.empty();
    least_gain_ = sparse ? -1 : 0;
    for (std::uint32_t choice = 0; choice < unmet_.size(); ++choice) {
      unmet_[choice] = static_cast<std::uint32_t>(pool.sets_of[choice].size());
      if (!affords(budget, selection.costs[choice]) || gain(choice) <= least_gain_) continue;
      heap_.push_back({yield(gain(choice), selection.costs[choice]), promise[choice], choice});
      cheapest_ = std::min(cheapest_, selection.costs[choice]);
    }
    std::make_heap(heap_.begin(), heap_.end());
  }

  Cover run() && {
    const auto base = static_cast<double>(pool_.met_anyway);
    Cover cover{{}, base, base + static_cast<double>(pool_.size())};
    const Cover single = best_single(base);
    double spent = 0;
    for (std::size_t next_bound = 0;;) {
      const std::optional<std::uint32_t> choice = take_best(spent);
      if (!choice || looks_ < looks_for_every_step || cover.plan.size() >= next_bound) {
        cover.bound = std::min(cover.bound, cover.met + best_gains(choice));
        next_bound = cover.plan.size() * 5 / 4;
      }
      if (!choice) break;
      cover.plan.push_back(*choice);
      cover.met += gain(*choice);
      spent += selection_.costs[*choice];
      meet(*choice);
    }
    return single.met > cover.met ? Cover{single.plan, single.met, cover.bound} : cover;
  }

 private:
  struct Entry {
    double yield;
    float promise;
    std::uint32_t choice;
    bool operator<(const Entry& other) const {
      return std::tie(yield, promise, other.choice) < std::tie(other.yield, other.promise, choice);
    }
  };

  [[nodiscard]] double gain(std::uint32_t choice) const {
    return unmet_[choice] - sets_a_price_ * selection_.price(choice);
  }

  /// Going by yield can miss one dear seed that is worth more than all the cheap ones.
  [[nodiscard]] Cover best_single(double base) const {
    Cover best{{}, base};
    for (const Entry& entry : heap_) {
      if (base + gain(entry.choice) > best.met) best = {{entry.choice}, base + gain(entry.choice)};
    }
    return best;
  }

  void push(const Entry& entry) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end());
  }

  /// Gains only fall, so an entry that is on top and up to date is the best.
  std::optional<Entry> pop() {
    while (!heap_.empty()) {
      ticker_.tick();
      ++looks_;
      std::pop_heap(heap_.begin(), heap_.end());
      Entry top = heap_.back();
      heap_.pop_back();
      if (gain(top.choice) <= least_gain_) continue;
      const double now = yield(gain(top.choice), selection_.costs[top.choice]);
      if (now == top.yield) return top;
      top.yield = now;
      push(top);
    }
    return std::nullopt;
  }

  std::optional<std::uint32_t> take_best(double spent) {
    if (!affords(budget_, spent + cheapest_)) return std::nullopt;
    while (const std::optional<Entry> top = pop()) {
      if (affords(budget_, spent + selection_.costs[top->choice])) return top->choice;
      too_dear_.push_back(top->choice);
    }
    return std::nullopt;
  }

  /// The fractional knapsack over all that are not in the plan: `taken`, those that no longer fit,
  /// and as much of the heap as fills the budget.
  double best_gains(std::optional<std::uint32_t> taken) {
    std::vector<std::uint32_t> choices = too_dear_;
    if (taken) choices.push_back(*taken);
    std::vector<Entry> popped;
    for (double cost = 0; affords(budget_, cost);) {
      const std::optional<Entry> top = pop();
      if (!top) break;
      popped.push_back(*top);
      choices.push_back(top->choice);
      cost += selection_.costs[top->choice];
    }
    for (const Entry& entry : popped) push(entry);
    std::vector<double> gains;
    std::vector<double> costs;
    for (const std::uint32_t choice : choices) {
      gains.push_back(gain(choice));
      costs.push_back(selection_.costs[choice]);
    }
    looks_ += too_dear_.size();
    return fractional_knapsack(gains, costs, budget_);
  }

  void meet(std::uint32_t choice) {
    for (const std::uint32_t set : pool_.sets_of[choice]) {
      if (is_met_[set]) continue;
      is_met_[set] = true;
      for (const std::uint32_t other : pool_[set]) {
        ticker_.tick();
        --unmet_[other];
      }
    }
  }

  const Selection& selection_;
  const SetPool& pool_;
  double budget_;
  double sets_a_price_;
  double least_gain_ = 0;
  double cheapest_ = std::numeric_limits<double>::max();
  std::vector<std::uint32_t> unmet_;  // By choice: its sets that the plan does not meet.
  std::vector<bool> is_met_;
  std::vector<Entry> heap_;
  std::vector<std::uint32_t> too_dear_;
  std::size_t looks_ = 0;
  Ticker ticker_;
};

}  // namespace

Cover greedy_cover(const Selection& selection, const SetPool& pool, std::span<const float> promise,
                   double budget, const Limits& limits) {
  return Greedy(selection, pool, promise, budget, limits).run();
}

}  // namespace oddsmith::sampling
