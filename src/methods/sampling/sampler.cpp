#include "methods/sampling/sampler.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "methods/sampling/simulation.hpp"

namespace oddsmith::sampling {
namespace {

constexpr int most_probes = 40;

constexpr double usual_gap = 0.01;
/// A probe ends once it can tell, and the last small gains may decide that.
constexpr double probing_gap = 1e-6;
constexpr double work_for_chances = 6e7;

/// A few seconds. Small networks get less, and very large ones in proportion to their links.
double usual_work(const Selection& selection, bool chooses_seeds) {
  const auto links = static_cast<double>(selection.network->links.size());
  if (chooses_seeds) return std::min(3.5e9, std::min(4e8, 1e7 * links) + 4e6 * links) + 5e2 * links;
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
      chooses_seeds_(selection.chooses_seeds && selection.total_weight() > 0 &&
                     (selection.network->threshold || selection.costs.empty() ||
                      selection.has_links_only_if_chosen())),
      work_(settings.effort * usual_work(selection, chooses_seeds_)),
      seed_(member(seed, 2)),
      streams_(member(seed, 1)),
      rough_stream_(streams_.next()) {}

Chooser& Sampler::chooser() {
  if (!chooser_) chooser_.emplace(selection_, chooses_seeds_, seed_, context(limits_, work_));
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
  const Limits searching(limits_, (chooses_seeds_ ? 0.8 : 0.88) * slice.seconds);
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

/// Doubles the budget until a plan is shown to reach the value, and then bisects. Any probe may
/// give the answer, so they share the risk.
Cheapest Sampler::cheapest(double value, double budget, const Slice& slice) {
  const double nearly = value - 1e-12 * std::abs(value);  // Rounding must rule nothing out.
  // The value is already lowered by what an exact method may lose in rounding. That must rule
  // nothing in, short of a plan that loses nothing at all.
  const double surely =
      value +
      std::abs(value) * (1e-12 + 2e-15 * static_cast<double>(selection_.network->links.size()));
  const double total_weight = selection_.total_weight();
  const auto reaches = [&](const Estimate& estimate) {
    return estimate.low >= (estimate.low < total_weight ? surely : value);
  };
  const Limits clock(limits_, slice.seconds);
  const double risk = (1 - settings_.confidence) / (most_probes + 2);
  const Plan all = selection_.every_choice();
  const double total = selection_.cost(all);
  const auto request = [&](double its_budget, const Limits& limits, double gap) {
    return Request{.budget = its_budget,
                   .risk = risk,
                   .stream = streams_.next(),
                   .search_limits = limits,
                   .gap = gap,
                   .level = std::min(surely, total_weight)};
  };
  const Answer with_all =
      chooser().score(all, request(total, clock, usual_gap), context(clock, work_));
  const Estimate& most = with_all.value;
  Cheapest found;
  found.out_of_reach = most.high < nearly;
  if (found.out_of_reach) return found;
  if (reaches(most) && affords(budget, total)) found.answer = with_all;

  const double grain = selection_.cost_grain();
  const double top = std::min(budget, total);
  const double typical = all.empty() ? 0 : total / static_cast<double>(all.size());
  double failed = -1;
  double passed = -1;
  double trial = 0;
  int probe = 0;
  for (; probe + 1 < most_probes && found.stopped == Stop::none; ++probe) {
    const Slice rest{clock.seconds_left(), 0.25};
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
    }
    if (passed < 0 ? failed >= top : passed - failed <= std::max(1.5 * grain, passed / 200)) break;
    if (passed == 0) break;
    trial = passed < 0 ? std::max({2 * failed, typical, grain}) : (failed + passed) / 2;
    if (grain > 0) trial = grain * std::floor(trial / grain + 1e-6);
    trial = std::min(trial, top);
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

Answer Sampler::score(const Plan& plan, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  return chooser().score(
      plan, {0, (1 - settings_.confidence) * slice.risk, streams_.next(), limits, usual_gap},
      context(limits, work_ * slice.share));
}

Sampler::Chances Sampler::chances(const Plan& plan, const Slice& slice) {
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
    if (worlds.worlds() == 0) return;
    std::vector<double> shares;
    for (const std::uint64_t hits : worlds.hits())
      shares.push_back(static_cast<double>(hits) / static_cast<double>(worlds.worlds()));
    found.vertices.assign(shares.begin(), shares.begin() + selection_.vertices());
    for (const Selection::Target& target : selection_.groups[0].targets)
      found.targets.push_back(shares[target.vertex]);
    found.targets.insert(found.targets.end(), shares.begin() + selection_.vertices(), shares.end());
  });
  return found;
}

}  // namespace oddsmith::sampling
