#include "methods/sampling/compliance.hpp"

#include <cmath>

namespace oddsmith::sampling {
namespace {

constexpr int most_pricings = 8;
/// Any of the plans that are tried may be the answer, so they share the risk.
constexpr double most_trials = most_pricings + 7;
/// Each costs a pass over the worlds for every plan that a local search tries.
constexpr std::size_t most_adjusted_for = 8;
constexpr double gap_worth_adjusting = 0.03;
constexpr double share_of_a_step = 0.1;

/// With a plan's choices made for good, and their rivals gone.
Selection after(const Selection& selection, const Plan& plan) {
  const Strategy made = selection.marks(plan);
  const Strategy is_taken = selection.taken_bundles(plan);
  const Coins& coins = selection.network->coins;
  Network network = *selection.network;
  network.coins = {};
  for (std::size_t link = 0; link < coins.size(); ++link) {
    const std::uint32_t choice = coins.decision(link);
    const bool is_open = choice != no_decision && is_taken[selection.bundle(choice)] == 0;
    const bool is_made = choice != no_decision && made[choice] == 1;
    network.coins.push_back(is_made ? coins.raised(link) : coins.chance(link),
                            is_open ? choice : no_decision, coins.raised(link));
  }
  Selection rest = selection;
  rest.stated = rest.network = std::make_shared<const Network>(std::move(network));
  rest.requirements.clear();
  return rest;
}

Plan united(const Choices& choices, Plan plan, const Plan& more) {
  const Strategy is_taken = choices.taken_bundles(plan);
  std::ranges::copy_if(more, std::back_inserter(plan),
                       [&](std::uint32_t choice) { return is_taken[choices.bundle(choice)] == 0; });
  return plan;
}

}  // namespace

Sampler Compliance::sampler_of(const Selection& other) {
  return {other, settings_, seeds_.next(), threads_, limits_};
}

Selection Compliance::of_requirement(const Selection& base, std::size_t requirement) const {
  std::vector<double> weights(selection_.network->events.size());
  for (const auto [event, weight] : selection_.requirements[requirement].events)
    weights[event] = weight;
  Selection own = base.reweighted(weights);
  own.prices.clear();
  return own;
}

std::pair<Estimate, bool> Compliance::level(const Plan& plan, std::size_t requirement,
                                            const Slice& slice) {
  const Selection own = of_requirement(selection_, requirement);
  const double floor = selection_.requirements[requirement].floor;
  Sampler sampler = sampler_of(own);
  const Estimate estimate = sampler.score(plan, slice, floor).value;
  return {estimate, sampler.reaches(estimate, floor)};
}

/// What a `part` of the plan was shown to meet, the plan meets too.
Compliance::Trial Compliance::tried(Plan plan, const Slice& slice, const Trial* part) {
  Trial trial{std::move(plan)};
  const Limits clock(limits_, slice.seconds);
  const std::size_t count = selection_.requirements.size();
  const double share = slice.share * std::max(0.01, share_of_a_step / std::sqrt(count));
  for (std::size_t index = 0; index < count; ++index) {
    const auto [estimate, is_met] =
        level(trial.plan, index,
              {clock.seconds_left() / static_cast<double>(count - index), share,
               slice.risk / most_trials});
    trial.levels.push_back(is_met || part == nullptr ? estimate : part->levels[index]);
    if (!is_met && part == nullptr) trial.unmet.push_back(index);
  }
  return trial;
}

/// Buys what each requirement still needs, in turn, as cheaply as it can.
std::optional<Compliance::Trial> Compliance::cover(double budget, const Slice& slice,
                                                   Found& found) {
  const Limits clock(limits_, slice.seconds);
  const std::size_t count = selection_.requirements.size();
  Trial trial;
  for (std::size_t index = 0; index < count; ++index) {
    const Selection own = of_requirement(after(selection_, trial.plan), index);
    const Slice part{clock.seconds_left() / std::sqrt(count - index),
                     3 * share_of_a_step * slice.share,
                     slice.risk / most_trials / static_cast<double>(count)};
    const double left = std::max(0.0, budget - selection_.cost(trial.plan));
    const Cheapest cheapest =
        sampler_of(own).cheapest(selection_.requirements[index].floor, left, part);
    if (cheapest.stopped != Stop::none) found.stopped = cheapest.stopped;
    found.is_impossible = cheapest.out_of_reach && trial.plan.empty();
    if (!cheapest.answer) return std::nullopt;
    trial.plan = united(selection_, trial.plan, cheapest.answer->plan);
    trial.levels.push_back(cheapest.answer->value);
  }
  return selection_.within(trial.plan, budget) == trial.plan ? std::optional(trial) : std::nullopt;
}

void Compliance::offer(const Trial& trial, const Slice& slice, Found& found) {
  if (!trial.unmet.empty() ||
      (found.answer && selection_.marks(found.answer->plan) == selection_.marks(trial.plan)))
    return;
  const Answer answer = sampler_.score(
      trial.plan, {slice.seconds, share_of_a_step * slice.share, slice.risk / most_trials});
  const auto net = [&](const Answer& each) { return each.gain.mean - selection_.price(each.plan); };
  if (found.answer && net(answer) <= net(*found.answer)) return;
  found.answer = answer;
  found.levels = trial.levels;
}

/// A look that only had to tell on which side of its floor a level lies leaves it very rough.
void Compliance::sharpen(Found& found, const Slice& slice) {
  const Limits clock(limits_, slice.seconds);
  const double share = share_of_a_step * slice.share / static_cast<double>(found.levels.size());
  for (std::size_t index = 0; index < found.levels.size() && clock.seconds_left() > 0; ++index) {
    const Selection own = of_requirement(selection_, index);
    Estimate& level = found.levels[index];
    const Answer finer =
        sampler_of(own).score(found.answer.value().plan, {clock.seconds_left() / 2, share});
    level.mean = std::clamp(finer.value.mean, level.low, level.high);
  }
}

// With a price on each requirement, no plan that meets them all is worth more than the best one is
// at those prices, less what the floors would earn. That goes by the mean, which no tail exceeds.
void Compliance::price(Trial trial, double scale, double budget, const Slice& slice, Found& found) {
  const std::vector<Selection::Requirement>& wanted = selection_.requirements;
  const Limits clock(limits_, slice.seconds);
  std::vector<double> prices(wanted.size());
  std::vector<double> steps(wanted.size(), 4);
  for (int round = 0; round < most_pricings && clock.seconds_left() > 0; ++round) {
    std::vector<double> weights = selection_.weights();
    double earned = 0;
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      const bool is_unmet = std::ranges::count(trial.unmet, index) > 0;
      const double lack =
          std::max(wanted[index].floor - trial.levels[index].low, 1e-9 * wanted[index].floor);
      if (!is_unmet && prices[index] > 0 && trial.unmet.empty())
        prices[index] /= steps[index] = std::sqrt(steps[index]);
      if (is_unmet) prices[index] = prices[index] > 0 ? prices[index] * steps[index] : scale / lack;
      for (const auto [event, weight] : wanted[index].events)
        weights[event] += prices[index] * weight;
      earned += prices[index] * wanted[index].floor;
    }
    const Selection priced = selection_.reweighted(weights);
    const Slice step{clock.seconds_left() / 6, share_of_a_step * slice.share,
                     slice.risk / 2 / most_pricings};
    const Answer answer = sampler_of(priced).best(budget, step);
    found.bound = std::min(found.bound, answer.bound - earned + 1e-12 * earned);
    if (answer.plan != trial.plan)
      trial = tried(answer.plan, {step.seconds, slice.share, slice.risk});
    offer(trial, {step.seconds, slice.share, slice.risk}, found);
    if (found.bound + selection_.price(selection_.every_choice()) < 0) {
      found.is_impossible = !found.answer;
      return;
    }
  }
}

// Prices can miss all the plans that only just meet a requirement, and a local search finds those.
void Compliance::adjust(const std::vector<Plan>& starts, double budget, const Slice& slice,
                        Found& found) {
  const Limits clock(limits_, slice.seconds);
  std::vector<std::pair<Selection, double>> others;
  std::vector<double> weights = selection_.weights();
  for (const auto& [events, floor, constraint] : selection_.requirements) {
    others.emplace_back(of_requirement(selection_, others.size()), floor);
    for (const auto [event, weight] : events)
      weights[event] += selection_.total_weight() * weight / 4;
  }
  const Selection all = selection_.reweighted(weights);
  Plan candidates =
      best_by_yield(sampler_of(all).effects({}, {clock.seconds_left() / 8, 0.3 * slice.share}),
                    selection_.costs, selection_.every_choice(), 2 * budget, 40);
  for (const Plan& start : starts) {
    std::ranges::copy_if(start, std::back_inserter(candidates), [&](std::uint32_t choice) {
      return std::ranges::count(candidates, choice) == 0;
    });
  }
  for (const Plan& start : starts) {
    const Slice step{clock.seconds_left() / 4, slice.share, slice.risk};
    const Plan plan =
        selection_.within(sampler_.adjust(start, budget, candidates, others, step), budget);
    if (plan != start) offer(tried(plan, step), step, found);
  }
}

Compliance::Found Compliance::best(double budget, const Slice& slice, const Aim& aim) {
  const Limits clock(limits_, slice.seconds);
  const auto part = [&](double share) {
    return Slice{share * clock.seconds_left(), slice.share, slice.risk};
  };
  const Answer free =
      sampler_.best(budget, {0.55 * slice.seconds, slice.share, slice.risk / 2}, aim);
  Found found{.answer = {}, .levels = {}, .bound = free.bound, .stopped = free.stopped};
  const Stop stop = attempt([&] {
    const Trial first = tried(free.plan, part(0.3));
    if (first.unmet.empty()) {
      found.answer = free;
      found.levels = first.levels;
      return;
    }
    if (const std::optional<Trial> least = cover(budget, part(0.4), found)) {
      const Selection rest = after(selection_, least->plan);
      const Slice step{0.3 * clock.seconds_left(), 3 * share_of_a_step * slice.share};
      const Plan more =
          sampler_of(rest).best(std::max(0.0, budget - selection_.cost(least->plan)), step).plan;
      const Plan plan = selection_.within(united(selection_, least->plan, more), budget);
      offer(tried(plan, part(0.2), &*least), part(0.2), found);
    }
    // The first price values a requirement as much as one of the plan's choices.
    const double scale = std::max(free.gain.mean, 1e-9 * selection_.total_weight() + 1e-12) /
                         static_cast<double>(free.plan.size() + 1);
    if (!found.is_impossible) price(first, scale, budget, part(0.7), found);
    const bool is_close = found.answer && found.bound - found.answer->value.mean <
                                              gap_worth_adjusting * found.answer->gain.mean;
    if (found.is_impossible || is_close || first.levels.size() > most_adjusted_for ||
        !selection_.prices.empty())
      return;
    std::vector<Plan> starts{free.plan, {}};
    if (found.answer) starts.push_back(found.answer->plan);
    adjust(starts, budget, part(0.95), found);
  });
  if (stop != Stop::none) found.stopped = stop;
  if (!found.answer) return found;
  attempt([&] { sharpen(found, part(0.5)); });
  Answer& answer = *found.answer;
  const double price = selection_.price(answer.plan);
  answer.bound = std::max(found.bound, answer.value.mean - price);
  answer.certain_bound = free.certain_bound;
  answer.gain_bound =
      std::max(answer.gain.mean - price,
               std::min(free.gain_bound, found.bound - (free.value.low - free.gain.high)));
  return found;
}

Compliance::Found Compliance::cheapest(double value, double budget, const Slice& slice) {
  const Limits clock(limits_, slice.seconds);
  const auto part = [&](double share) {
    return Slice{share * clock.seconds_left(), slice.share, slice.risk / 3};
  };
  const Cheapest free = sampler_.cheapest(value, budget, part(0.4));
  Found found{{}, {}, -free.least_cost, free.out_of_reach, free.stopped};
  if (!free.answer) return found;
  const Stop stop = attempt([&] {
    const Trial first = tried(free.answer->plan, part(0.2));
    if (first.unmet.empty()) {
      found.answer = free.answer;
      found.levels = first.levels;
      return;
    }
    const std::optional<Trial> least = cover(budget, part(0.4), found);
    if (!least) return;
    const Selection rest = after(selection_, least->plan);
    const Cheapest more = sampler_of(rest).cheapest(
        value, std::max(0.0, budget - selection_.cost(least->plan)), part(0.7));
    if (!more.answer) return;
    const Plan plan = united(selection_, least->plan, more.answer->plan);
    if (selection_.within(plan, budget) != plan) return;
    found.levels = tried(plan, part(0.3), &*least).levels;
    found.answer = sampler_.score(plan, part(0.9));
    if (!sampler_.reaches(found.answer->value, value)) found.answer->value = more.answer->value;
  });
  if (stop != Stop::none) found.stopped = stop;
  return found;
}

}  // namespace oddsmith::sampling
