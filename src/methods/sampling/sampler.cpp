#include "methods/sampling/sampler.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "methods/sampling/effects.hpp"
#include "methods/sampling/whole/climb.hpp"

namespace oddsmith::sampling {
namespace {

constexpr int most_probes = 40;

constexpr double usual_gap = 0.01;
/// A probe ends once it can tell, and the last small gains may decide that.
constexpr double probing_gap = 1e-6;
constexpr double work_for_chances = 6e7;
constexpr double work_for_adjusting = 1e9;
constexpr double work_for_effects = 3e8;

/// A few seconds. Small networks get less, and very large ones in proportion to their links.
double usual_work(const Selection& selection, bool chooses_seeds) {
  const auto links = static_cast<double>(selection.network->links.size());
  if (chooses_seeds) return std::min(3.5e9, std::min(4e8, 1e7 * links) + 4e6 * links) + 5e2 * links;
  if (!selection.is_linear()) return std::min(4e9, 1.5e7 * links) + 2e3 * links;
  // Whole paths are harder to find than single links.
  const double paths = selection.has_links_only_if_chosen() ? 2e5 * links * links : 0;
  return std::min(6e9, std::min(4e8, 1e7 * links) + 1.5e6 * links + paths) + 2e3 * links;
}

}  // namespace

Sampler::Sampler(const Selection& selection, const SamplingSettings& settings, std::uint64_t seed,
                 std::size_t threads, const Limits& limits)
    : selection_(selection),
      settings_(settings),
      limits_(limits),
      workers_(threads),
      chooses_seeds_(samples_seeds(selection)),
      work_(settings.effort * usual_work(selection, chooses_seeds_)),
      seed_(member(seed, 2)),
      streams_(member(seed, 1)),
      rough_stream_(streams_.next()) {}

Chooser& Sampler::chooser() {
  if (!chooser_) chooser_.emplace(selection_, seed_, context(limits_, work_));
  return *chooser_;
}

Answer Sampler::choose(const Request& request, const Slice& slice, double work) {
  const bool any_fits = std::ranges::any_of(
      selection_.costs, [&](double cost) { return affords(request.budget, cost); });
  const Limits whole(limits_, slice.seconds);
  if (!any_fits || selection_.total_weight() == 0) {
    Answer answer = chooser().score({}, request, context(whole, work_ * slice.share));
    answer.bound = answer.value.high;
    answer.gain_bound = 0;
    return answer;
  }
  Answer answer = chooser().best(request, context(whole, work));
  assert(affords(with_rounding(request.budget), selection_.cost(answer.plan)));
  assert(answer.value.low <= answer.value.high);
  answer.bound = std::max(answer.bound, answer.value.mean - selection_.price(answer.plan));
  return answer;
}

Answer Sampler::best(double budget, const Slice& slice, const Aim& aim) {
  const bool is_whole = slice.share == 1;
  const bool asks_more = is_whole && (aim.gap || std::isfinite(slice.seconds));
  // Whole worlds take long to score.
  const double searching_part = !selection_.is_linear() ? 0.6 : chooses_seeds_ ? 0.8 : 0.88;
  const Limits searching(limits_, searching_part * slice.seconds);
  return choose({.budget = budget,
                 .risk = (1 - settings_.confidence) * slice.risk,
                 .stream = is_whole ? streams_.next() : rough_stream_,
                 .search_limits = searching,
                 .gap = aim.gap.value_or(usual_gap),
                 .guarantee = is_whole ? 1 - std::exp(-1.0) - settings_.epsilon : 0,
                 .constant = aim.gap ? aim.constant : std::nullopt,
                 .report = aim.report},
                slice, asks_more ? unlimited : work_ * slice.share);
}

Answer Sampler::search(double budget, const Slice& slice, double work, double gap) {
  if (selection_.total_weight() == 0) return {};
  const Limits limits(limits_, slice.seconds);
  return chooser().search({budget, 1 - settings_.confidence, rough_stream_, limits, gap},
                          context(limits, work));
}

// A level is already lowered by what an exact method may lose in rounding. That must rule nothing
// in, short of a plan that loses nothing at all.
double Sampler::surely(double level) const {
  const auto links = static_cast<double>(selection_.network->links.size());
  return std::min(selection_.total_weight(), level + std::abs(level) * (1e-12 + 2e-15 * links));
}

bool Sampler::reaches(const Estimate& estimate, double level) const {
  return estimate.low >= std::max(level, surely(level));
}

/// Doubles the budget until a plan is shown to reach the value, and then bisects. Any probe may
/// give the answer, so they share the risk.
Cheapest Sampler::cheapest(double value, double budget, const Slice& slice) {
  const double nearly = value - 1e-12 * std::abs(value);  // Rounding must rule nothing out.
  const auto reaches = [&](const Estimate& estimate) { return this->reaches(estimate, value); };
  const Limits clock(limits_, slice.seconds);
  const double risk = (1 - settings_.confidence) * slice.risk / (most_probes + 2);
  const Plan all = selection_.every_choice();
  const double total = selection_.cost(all);
  const auto request = [&](double its_budget, const Limits& limits, double gap) {
    return Request{.budget = its_budget,
                   .risk = risk,
                   .stream = streams_.next(),
                   .search_limits = limits,
                   .gap = gap,
                   .level = surely(value)};
  };
  const Answer with_all =
      chooser().score(all, request(total, clock, usual_gap), context(clock, work_));
  const Estimate& most = with_all.value;
  Cheapest found;
  found.out_of_reach = most.high < nearly;
  if (found.out_of_reach) return found;
  if (reaches(most) && affords(budget, total) && selection_.bundles.empty())
    found.answer = with_all;

  const double grain = selection_.cost_grain();
  const double top = std::min(budget, total);
  const double typical = all.empty() ? 0 : total / static_cast<double>(all.size());
  double failed = -1;
  double passed = -1;
  double trial = 0;
  std::optional<Plan> doubtful;
  int probe = 0;
  for (; probe + 2 < most_probes && found.stopped == Stop::none; ++probe) {
    const Slice rest{clock.seconds_left(), 0.25 * slice.share};
    const Limits searching(limits_, 0.7 * rest.seconds);
    const Answer answer = choose(request(trial, searching, probing_gap), rest, work_ * rest.share);
    found.stopped = answer.stopped;
    if (answer.bound < nearly) found.least_cost = std::max(found.least_cost, trial + grain);
    found.out_of_reach = answer.bound < nearly && trial >= top && !found.answer;
    if (reaches(answer.value)) {
      passed = selection_.cost(answer.plan);
      found.answer = answer;
    } else {
      failed = trial;
      if (!doubtful && answer.value.mean > value) doubtful = answer.plan;
    }
    if (passed < 0 ? failed >= top : passed - failed <= std::max(1.5 * grain, passed / 200)) break;
    if (passed == 0) break;
    trial = passed < 0 ? std::max({2 * failed, typical, grain}) : (failed + passed) / 2;
    if (grain > 0) trial = grain * std::floor(trial / grain + 1e-6);
    trial = std::min(trial, top);
  }
  // The cheapest plan that seemed to do, but was not shown to, gets a closer look.
  if (doubtful && found.stopped == Stop::none && ++probe < most_probes &&
      (!found.answer || selection_.cost(*doubtful) < selection_.cost(found.answer->plan))) {
    const Answer closer = chooser().score(*doubtful, request(0, clock, usual_gap),
                                          context(clock, 4 * work_ * slice.share));
    if (reaches(closer.value)) {
      passed = selection_.cost(closer.plan);
      found.answer = closer;
    }
  }
  if (!found.answer) return found;
  found.least_cost = std::min(found.least_cost, selection_.cost(found.answer->plan));
  if (found.stopped != Stop::none) return found;
  // The budgets at which no plan was shown to do may be ruled out further than the probes went.
  for (double high = passed; chooses_seeds_ && ++probe < most_probes;) {
    if (high - found.least_cost <= std::max(grain / 2, high / 200)) break;
    trial = (found.least_cost + high) / 2;
    if (grain > 0) trial = grain * std::floor(trial / grain + 1e-6);
    const Answer answer =
        chooser().search(request(trial, clock, probing_gap), context(clock, work_ / 16));
    if (answer.bound < nearly) found.least_cost = trial + grain;
    if (answer.bound >= nearly) high = trial;
  }
  // A probe ends as soon as it can tell, which may leave the value rough.
  Answer finer = chooser().score(found.answer->plan, {0, risk, streams_.next(), clock, usual_gap},
                                 context(clock, work_ / 4));
  if (reaches(finer.value)) found.answer = std::move(finer);
  return found;
}

Plan Sampler::greedy(double budget, const Slice& slice) {
  if (selection_.total_weight() == 0) return {};
  const Limits limits(limits_, slice.seconds);
  return chooser().greedy(budget, context(limits, work_ * slice.share));
}

Answer Sampler::score(const Plan& plan, const Slice& slice, std::optional<double> level) {
  const Limits limits(limits_, slice.seconds);
  return chooser().score(plan,
                         {.risk = (1 - settings_.confidence) * slice.risk,
                          .stream = streams_.next(),
                          .search_limits = limits,
                          .gap = usual_gap,
                          .level = level ? std::optional(surely(*level)) : std::nullopt},
                         context(limits, work_ * slice.share));
}

std::vector<double> Sampler::effects(const Plan& plan, const Slice& slice) {
  if (selection_.total_weight() == 0) return std::vector<double>(selection_.costs.size());
  const Limits limits(limits_, slice.seconds);
  const Context within =
      context(limits, std::min(work_, work_for_effects * settings_.effort) * slice.share);
  const auto on_mean = selection_.chooses_seeds ? effects_of_seeds : effects_of_links;
  std::vector<double> found = on_mean(selection_, plan, rough_stream_, within);
  return selection_.tail < 1 ? effects_on_tail(selection_, plan, found, rough_stream_, within)
                             : found;
}

Plan Sampler::adjust(const Plan& start, double budget, const Plan& candidates,
                     std::span<const std::pair<Selection, double>> others, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  const Context within = context(limits, work_for_adjusting * settings_.effort * slice.share);
  Plan plan = start;
  attempt([&] {
    Judge judge(selection_, selection_.tail < 1, within);
    std::vector<Demand> demands;
    demands.reserve(others.size());
    for (const auto& [other, floor] : others)
      demands.push_back({Judge(other, false, within), other.total_weight() - floor});
    climb(selection_, judge, demands, budget, {start}, candidates, streams_.next(), within, plan);
  });
  return plan;
}

std::vector<double> Sampler::losses(const Plan& plan, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  const Context within = context(limits, work_for_effects);
  Judge judge(selection_, true, within);
  std::vector<double> found;
  const double batches = std::clamp(within.work / judge.work_a_batch(within), 2.0, 100.0);
  judge.run(plan, rough_stream_, static_cast<std::uint64_t>(batches), found, within);
  std::ranges::sort(found, std::greater());
  return found;
}

Chances Sampler::chances(const Plan& plan, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  const Grace grace(limits, 0.2);
  const Context within = context(grace.limits(), 0);
  const double size =
      static_cast<double>(selection_.network->links.size() * selection_.groups.size());
  Chances found;
  attempt([&] {
    Simulation worlds(selection_, plan, false, rough_stream_, within);
    worlds.run_for(std::min(work_for_chances, 1e6 + 1e5 * size) * settings_.effort * slice.share,
                   within);
    if (worlds.worlds() > 0) found = worlds.chances();
  });
  return found;
}

}  // namespace oddsmith::sampling
