#include "methods/sampling/whole/race.hpp"

#include <numeric>

#include "methods/sampling/whole/intervals.hpp"

namespace oddsmith::sampling {
namespace {

/// Each has four times the worlds of the one before.
constexpr int most_heats = 7;
constexpr std::size_t longest_raced_plan = 64;
constexpr std::size_t most_raced_choices = 100'000;

}  // namespace

std::optional<Race> Race::of(const Selection& selection, Judge& judge, double budget,
                             const Entry& entry, std::size_t most, double risk) {
  const std::vector<double>& costs = selection.costs;
  if (costs.size() > most_raced_choices) return std::nullopt;
  const auto gain = [&](std::uint32_t choice) {
    return entry.gains.empty() ? 0 : entry.gains[choice];
  };
  const auto rate = [&](std::uint32_t choice) { return yield(gain(choice), costs[choice]); };
  Plan order = selection.every_choice();
  std::ranges::stable_sort(order, std::greater(), rate);
  Race race(selection, judge, risk);
  race.outside_ = entry.limit;
  Strategy is_taken(costs.size());
  Plan plan;
  double steps = 0;
  const std::function<bool(std::size_t, double, double)> extend = [&](std::size_t first,
                                                                      double spent, double sum) {
    if (race.runners_.size() > most || plan.size() > longest_raced_plan ||
        steps > 1e5 + 300 * static_cast<double>(most))
      return false;
    bool is_full = true;
    for (std::size_t place = 0; place < order.size(); ++place, ++steps) {
      const std::uint32_t choice = order[place];
      std::uint8_t& taken = is_taken[selection.bundle(choice)];
      if (taken == 1 || !affords(budget, spent + costs[choice])) continue;
      is_full = false;
      if (place < first) continue;
      // The last term keeps a free choice from counting for nothing.
      if (sum + (with_rounding(budget) - spent + 1e-80) * rate(choice) < entry.least) break;
      taken = 1;
      plan.push_back(choice);
      if (!extend(place + 1, spent + costs[choice], sum + gain(choice))) return false;
      plan.pop_back();
      taken = 0;
    }
    if (is_full && sum >= entry.least) race.runners_.push_back({plan});
    return true;
  };
  return extend(0, 0, 0) && !race.runners_.empty() ? std::optional(std::move(race)) : std::nullopt;
}

double Race::bound() const {
  return std::max(outside_, std::ranges::max(runners_, {}, &Runner::limit).limit);
}

bool Race::run(double floor, std::uint64_t stream, const Context& context) {
  std::vector<std::size_t> field;
  for (std::size_t index = 0; index < runners_.size(); ++index) {
    if (runners_[index].limit > floor || index == leader_) field.push_back(index);
  }
  const std::uint64_t batches = std::uint64_t{1} << (2 * heats_);
  if (heats_ == 0) work_a_batch_ = judge_->work_a_batch(context);
  const auto all_batches = static_cast<double>(batches * field.size());
  if (heats_ == most_heats || all_batches * work_a_batch_ > Allowance(context).left(0))
    return false;

  const double range = judge_->range();
  const double risk = risk_ / most_heats;
  std::optional<TailInterval> tail;
  std::vector<double> baseline;
  if (selection_->tail < 1) {
    tail.emplace(batches * worlds_a_batch, selection_->tail, range, risk);
  } else {
    judge_->run({}, stream, batches, baseline, context);
  }
  const auto merit_of = [&](std::vector<double>& losses) -> Estimate {
    if (tail) {
      const Estimate loss = tail->of(losses);
      return {range - loss.mean, range - loss.high, range - loss.low};
    }
    std::ranges::transform(baseline, losses, losses.begin(), std::minus());
    return mean_interval(losses, range, risk);
  };
  std::vector<Estimate> merits(field.size());
  std::vector<double> work(field.size());
  std::vector<std::vector<double>> losses(context.workers.count());
  for_parts(0, field.size(), context.workers,
            [&](std::size_t, std::uint64_t from, std::uint64_t to, std::size_t worker) {
              for (; from < to; ++from) {
                const Plan& plan = runners_[field[from]].plan;
                work[from] =
                    judge_->run_on(worker, plan, stream, batches, losses[worker], context.limits);
                merits[from] = merit_of(losses[worker]);
              }
            });
  for (std::size_t place = 0; place < field.size(); ++place) {
    Runner& runner = runners_[field[place]];
    runner.merit = merits[place];
    runner.limit = std::min(runner.limit, runner.merit.high);
  }
  leader_ = field[std::ranges::max_element(merits, {}, &Estimate::mean) - merits.begin()];
  ++heats_;
  worlds_ = batches * worlds_a_batch;
  work_a_batch_ = std::accumulate(work.begin(), work.end(), 0.0) / all_batches + (tail ? 1e4 : 2e3);
  context.limits.spend(all_batches * work_a_batch_);
  return true;
}

}  // namespace oddsmith::sampling
