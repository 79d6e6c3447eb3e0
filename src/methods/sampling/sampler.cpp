#include "methods/sampling/sampler.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "methods/sampling/survey.hpp"

namespace oddsmith::sampling {
namespace {

constexpr int most_probes = 40;

/// A few tenths of a second on small networks, and in proportion to the links on large ones.
double usual_work(const Selection& selection) {
  const auto links = static_cast<double>(selection.network->links.size());
  return std::max(std::min(2e7, 1e6 + 1e5 * links), 4 * links);
}

}  // namespace

Sampler::Sampler(const Selection& selection, const SamplingSettings& settings, std::uint64_t seed,
                 std::size_t threads, const Limits& limits)
    : selection_(selection),
      settings_(settings),
      limits_(limits),
      workers_(threads),
      work_(settings.effort * usual_work(selection)),
      streams_(member(seed, 1)),
      rough_stream_(streams_.next()) {
  const Context context{limits, workers_, work_};
  const bool seeds = selection.chooses_seeds && selection.total_weight() > 0;
  chooser_ = (seeds ? seed_chooser : edge_chooser)(selection, member(seed, 2), context);
}

Answer Sampler::choose(double budget, double risk, double epsilon, const Slice& slice) {
  const bool any_fits =
      std::ranges::any_of(selection_.costs, [&](double cost) { return affords(budget, cost); });
  const Limits whole(limits_, slice.seconds);
  const Context context{whole, workers_, work_ * slice.share};
  const std::uint64_t stream = epsilon < 1 ? streams_.next() : rough_stream_;
  if (!any_fits || selection_.total_weight() == 0) {
    const Estimate value = chooser_->score({}, risk, stream, context);
    return {{}, value, value.high};
  }
  const Limits searching(limits_, 0.7 * slice.seconds);
  Answer answer = chooser_->best({budget, risk, epsilon, stream, searching}, context);
  assert(affords(with_rounding(budget), selection_.cost(answer.plan)));
  assert(answer.value.low <= answer.value.high);
  answer.bound = std::max(answer.bound, answer.value.mean - selection_.price(answer.plan));
  return answer;
}

Answer Sampler::best(double budget, const Slice& slice) {
  return choose(budget, 1 - settings_.confidence, slice.share < 1 ? 1 : settings_.epsilon, slice);
}

/// Doubles the budget until a plan is shown to reach the value, and then bisects. Any probe may
/// give the answer, so they share the risk.
Cheapest Sampler::cheapest(double value, double budget, const Slice& slice) {
  const double nearly = value - 1e-12 * std::abs(value);  // Rounding must rule nothing out.
  const Limits clock(limits_, slice.seconds);
  const double risk = (1 - settings_.confidence) / (most_probes + 1);
  const Plan all = selection_.every_choice();
  const double total = selection_.cost(all);
  const Estimate most = chooser_->score(all, risk, streams_.next(), {clock, workers_, work_});
  Cheapest found;
  found.out_of_reach = most.high < nearly;
  if (found.out_of_reach) return found;
  if (most.low >= value && affords(budget, total)) found.answer = {all, most};

  const double grain = selection_.cost_grain();
  const double top = std::min(budget, total);
  const double typical = all.empty() ? 0 : total / static_cast<double>(all.size());
  double failed = -1;
  double passed = -1;
  double trial = 0;
  for (int probe = 0; probe < most_probes && found.stopped == Stop::none; ++probe) {
    const Answer answer =
        choose(trial, risk, settings_.epsilon, {slice.seconds - clock.elapsed(), 0.5});
    found.stopped = answer.stopped;
    if (answer.bound < nearly) found.least_cost = std::max(found.least_cost, trial + grain);
    found.out_of_reach = answer.bound < nearly && trial >= top && !found.answer;
    if (answer.value.low >= value) {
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
  if (found.answer)
    found.least_cost = std::min(found.least_cost, selection_.cost(found.answer->plan));
  return found;
}

Plan Sampler::greedy(double budget, const Slice& slice) {
  if (selection_.total_weight() == 0) return {};
  const Limits limits(limits_, slice.seconds);
  return chooser_->greedy(budget, {limits, workers_, work_ * slice.share});
}

Estimate Sampler::score(const Plan& plan, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  return chooser_->score(plan, 1 - settings_.confidence, streams_.next(),
                         {limits, workers_, work_ * slice.share});
}

Estimate Sampler::gain(const Plan& plan, const Slice& slice) {
  const Limits limits(limits_, slice.seconds);
  return chooser_->gain(plan, 1 - settings_.confidence, streams_.next(),
                        {limits, workers_, work_ * slice.share});
}

Sampler::Chances Sampler::chances(const Plan& plan, const Slice& slice) try {
  // A small network is set up in no time, so it need not heed a limit that has come already.
  const Limits none({.bytes = ~std::size_t{0}});
  const Limits limits(limits_, slice.seconds);
  const Limits& setting_up = selection_.network->links.size() < 500'000 ? none : limits;
  const Worlds worlds(selection_, setting_up, &plan);
  std::vector<Worlds::Search> searches(workers_.count());
  // The sums are for the vertices, then the targets of later groups, then the worlds themselves.
  const std::size_t later = selection_.network->events.size() - selection_.groups[0].targets.size();
  SharedSums sums(selection_.vertices() + later + 1, searches.size(), 1, setting_up);
  const auto one = [&](std::uint64_t world, std::size_t worker) {
    Worlds::Search& search = searches[worker];
    search.begin(world, {});
    worlds.reach(0, search);
    for (const Vertex vertex : search.order) sums.add(worker, vertex, 1);
    std::size_t index = selection_.vertices();
    for (std::size_t group = 1; group < selection_.groups.size(); ++group) {
      worlds.reach(group, search);
      for (const Selection::Target& target : selection_.groups[group].targets) {
        sums.add(worker, index++, search.reached.has(target.vertex) ? 1 : 0);
      }
    }
    sums.add(worker, index, 1);
    return Sample{0, search.work};
  };
  static_cast<void>(fresh_tally(one, rough_stream_, {limits, workers_, work_ * slice.share / 2}));
  std::vector<double> counts = sums.means(1);
  const double drawn = counts.back();
  for (double& count : counts) count /= drawn;
  Chances found{{}, {counts.begin(), counts.begin() + selection_.vertices()}};
  for (const Selection::Target& target : selection_.groups[0].targets)
    found.targets.push_back(counts[target.vertex]);
  found.targets.insert(found.targets.end(), counts.begin() + selection_.vertices(),
                       counts.end() - 1);
  return found;
} catch (const LimitReached&) {
  return {};
} catch (const std::bad_alloc&) {
  return {};
}

}  // namespace oddsmith::sampling
