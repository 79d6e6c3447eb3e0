#include "methods/sampling/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "methods/sampling/survey.hpp"

namespace oddsmith::sampling {
namespace {

constexpr int most_probes = 40;

/// A few tenths of a second on small networks, and in proportion to the links on large ones.
double usual_work(const Problem& problem) {
  const auto links = static_cast<double>(problem.links.size());
  return std::max(std::min(2e7, 1e6 + 1e5 * links), 4 * links);
}

}  // namespace

Sampler::Sampler(const Problem& problem, const SamplingSettings& settings, std::uint64_t seed,
                 std::size_t threads, const Limits& limits)
    : problem_(problem),
      settings_(settings),
      limits_(limits),
      workers_(threads),
      work_(settings.effort * usual_work(problem)),
      streams_(member(seed, 1)),
      rough_stream_(streams_.next()) {
  const Context context{limits, workers_, work_};
  const bool seeds = problem.chooses_seeds && problem.total_weight() > 0;
  chooser_ = (seeds ? seed_chooser : edge_chooser)(problem, member(seed, 2), context);
}

Answer Sampler::choose(double budget, double risk, double epsilon, const Turn& turn) {
  const bool any_fits =
      std::ranges::any_of(problem_.costs, [&](double cost) { return affords(budget, cost); });
  const Limits whole(limits_, turn.seconds);
  const Context context{whole, workers_, work_ * turn.share};
  const std::uint64_t stream = epsilon < 1 ? streams_.next() : rough_stream_;
  if (!any_fits || problem_.total_weight() == 0) {
    const Estimate value = chooser_->score({}, risk, stream, context);
    return {{}, value, value.high};
  }
  const Limits searching(limits_, 0.7 * turn.seconds);
  Answer answer = chooser_->best({budget, risk, epsilon, stream, searching}, context);
  answer.bound = std::max(answer.bound, answer.value.mean - problem_.price(answer.plan));
  return answer;
}

Answer Sampler::best(double budget, const Turn& turn) {
  return choose(budget, 1 - settings_.confidence, turn.share < 1 ? 1 : settings_.epsilon, turn);
}

/// Doubles the budget until a plan is shown to reach the value, and then bisects. Any probe may
/// give the answer, so they share the risk.
Cheapest Sampler::cheapest(double value, double budget, const Turn& turn) {
  const double nearly = value - 1e-12 * std::abs(value);  // Rounding must rule nothing out.
  const Limits clock(limits_, turn.seconds);
  const double risk = (1 - settings_.confidence) / (most_probes + 1);
  const Plan all = problem_.every_choice();
  const double total = problem_.cost(all);
  const Estimate most = chooser_->score(all, risk, streams_.next(), {clock, workers_, work_});
  Cheapest found;
  found.out_of_reach = most.high < nearly;
  if (found.out_of_reach) return found;
  if (most.low >= value && affords(budget, total)) found.answer = {all, most};

  const double grain = problem_.cost_grain();
  const double top = std::min(budget, total);
  const double typical = all.empty() ? 0 : total / static_cast<double>(all.size());
  double failed = -1;
  double passed = -1;
  double trial = 0;
  for (int probe = 0; probe < most_probes && found.stopped == Stop::none; ++probe) {
    const Answer answer =
        choose(trial, risk, settings_.epsilon, {turn.seconds - clock.elapsed(), 0.5});
    found.stopped = answer.stopped;
    if (answer.bound < nearly) found.least_cost = std::max(found.least_cost, trial + grain);
    found.out_of_reach = answer.bound < nearly && trial >= top && !found.answer;
    if (answer.value.low >= value) {
      passed = problem_.cost(answer.plan);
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
    found.least_cost = std::min(found.least_cost, problem_.cost(found.answer->plan));
  return found;
}

Plan Sampler::greedy(double budget, const Turn& turn) {
  if (problem_.total_weight() == 0) return {};
  const Limits limits(limits_, turn.seconds);
  return chooser_->greedy(budget, {limits, workers_, work_ * turn.share});
}

Estimate Sampler::score(const Plan& plan, const Turn& turn) {
  const Limits limits(limits_, turn.seconds);
  return chooser_->score(plan, 1 - settings_.confidence, streams_.next(),
                         {limits, workers_, work_ * turn.share});
}

Estimate Sampler::gain(const Plan& plan, const Turn& turn) {
  const Limits limits(limits_, turn.seconds);
  return chooser_->gain(plan, 1 - settings_.confidence, streams_.next(),
                        {limits, workers_, work_ * turn.share});
}

Sampler::Chances Sampler::chances(const Plan& plan, const Turn& turn) try {
  // A small network is set up in no time, so it need not heed a limit that has come already.
  const Limits none({.bytes = ~std::size_t{0}});
  const Limits limits(limits_, turn.seconds);
  const Limits& setting_up = problem_.links.size() < 500'000 ? none : limits;
  const Worlds worlds(problem_, setting_up, &plan);
  std::vector<Worlds::Search> searches(workers_.count());
  // The sums are for the vertices, then the targets of later groups, then the worlds themselves.
  const std::size_t later = problem_.target_count() - problem_.groups[0].targets.size();
  SharedSums sums(problem_.vertices + later + 1, searches.size(), 1, setting_up);
  const auto one = [&](std::uint64_t world, std::size_t worker) {
    Worlds::Search& search = searches[worker];
    search.begin(world, {});
    worlds.reach(0, search);
    for (const Vertex vertex : search.order) sums.add(worker, vertex, 1);
    std::size_t index = problem_.vertices;
    for (std::size_t group = 1; group < problem_.groups.size(); ++group) {
      worlds.reach(group, search);
      for (const Target& target : problem_.groups[group].targets) {
        sums.add(worker, index++, search.reached.has(target.vertex) ? 1 : 0);
      }
    }
    sums.add(worker, index, 1);
    return Sample{0, search.work};
  };
  static_cast<void>(fresh_tally(one, rough_stream_, {limits, workers_, work_ * turn.share / 2}));
  std::vector<double> counts = sums.means(1);
  const double drawn = counts.back();
  for (double& count : counts) count /= drawn;
  Chances found{{}, {counts.begin(), counts.begin() + problem_.vertices}};
  for (const Target& target : problem_.groups[0].targets)
    found.targets.push_back(counts[target.vertex]);
  found.targets.insert(found.targets.end(), counts.begin() + problem_.vertices, counts.end() - 1);
  return found;
} catch (const LimitReached&) {
  return {};
} catch (const std::bad_alloc&) {
  return {};
}

}  // namespace oddsmith::sampling
