#include "methods/sampling/refinement.hpp"

#include <cmath>
#include <numeric>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/effects.hpp"
#include "methods/sampling/simulation.hpp"
#include "methods/sampling/whole/blocking.hpp"
#include "methods/sampling/whole/climb.hpp"
#include "methods/sampling/whole/intervals.hpp"
#include "methods/sampling/whole/race.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double grace_for_worlds = 0.3;
constexpr double most_scored_batches = 8000;
constexpr double most_runners = 3e5;
constexpr double gap_of_starts = 0.03;
constexpr std::size_t fewest_candidates = 40;

class WorldRefinement final : public Refinement {
 public:
  WorldRefinement(const Selection& selection, std::uint64_t seed, const Context& context)
      : Refinement(selection, seed), judge_(selection, has_tail(), context) {}

  bool refine(const Goal& goal, const Context& context) override {
    const Allowance allowance(context);
    const double start = context.limits.work();
    const auto rest = [&] { return allowance.left(context.limits.work() - start); };
    // A first search is of no more use for being long.
    const auto share = [&](double part) {
      return context.with(part * std::min(rest(), 3 * context.usual));
    };
    if (!std::exchange(is_started_, true)) {
      const auto enter = [&](const Race::Entry& entry) {
        const double runners = std::min(most_runners, 0.6 * rest() / judge_.work_a_batch(context));
        race_ = Race::of(selection_, judge_, budget_, entry,
                         static_cast<std::size_t>(std::max(0.0, runners)), risk_ * 0.5);
      };
      if (selection_.measure == Selection::Measure::spared && !has_tail()) {
        enter(block(share(0.7)));
      } else {
        enter({});
        find_plan(share(race_ ? 0.05 : 1));
      }
      if (has_tail()) bound_gain(share(0.1));
    }
    while (race_ && !(has_raced_ && is_met(goal, race_->error()))) {
      const double best = worlds_ > race_->worlds() ? value_ : race_->merit();
      const double floor = has_raced_ ? best + 0.4 * goal.distance(bound_) : -unlimited;
      if (!race_->run(floor, streams_.next(), context.with(rest()))) return false;
      has_raced_ = true;
      if (race_->worlds() >= worlds_) {
        plan_ = race_->leader();
        value_ = race_->merit() - (has_tail() ? total_ - unfed_.mean : 0);
      }
      double& bound = has_tail() ? value_bound_ : bound_;
      bound = std::min(bound, race_->bound());
      if (has_tail()) bound_gain(context);
    }
    return race_.has_value();
  }

  Plan plan(const Context& /*context*/) override { return plan_; }

  Plan greedy(double budget, const Context& context) override {
    const Selection mean = selection_.reweighted(selection_.weights());
    if (selection_.measure != Selection::Measure::spared)
      return Chooser(mean, streams_.next(), context).greedy(budget, context);
    Blockade found;
    find_blockade(selection_, budget, 1, streams_.next(), context.aside(0.1), found);
    return found.plan;
  }

  Score score(const Plan& plan, const Precision& precision, double risk, std::uint64_t stream,
              const Context& context) override {
    const Estimate anything{total_, 0, total_, 0};
    Score score{{0, 0, plan.empty() ? 0 : total_, 0}, anything, anything};
    if (reach_ && !has_tail()) {  // In case there is no time for a look.
      score.gain.mean = selection_.marks(plan) == selection_.marks(plan_) ? value_ : 0;
      score.unfed.mean = *reach_;
      score.loss.mean = *reach_ - score.gain.mean;
    }
    const Grace grace(context.limits, grace_for_worlds);
    const Context within = context.within(grace.limits());
    const Allowance allowance(within);
    Risks looks(risk);
    Random streams(stream);
    attempt([&] {
      bool is_last = false;
      for (double batches = 1; total_ > 0;) {
        const double before = score.work;
        look(plan, static_cast<std::uint64_t>(batches), looks.take(is_last), streams.next(), within,
             score);
        const Estimate& focus = plan.empty() || precision.loss ? score.loss : score.gain;
        const double half = (focus.high - focus.low) / 2;
        const double aim = precision.loss ? 0.7 * std::abs(focus.mean - *precision.loss)
                                          : precision.share * focus.mean;
        if (half <= aim) return;
        const double growth = std::min({std::max(2.0, 0.7 * std::pow(half / (aim + 1e-300), 2)),
                                        0.9 * allowance.left(score.work) / (score.work - before),
                                        most_scored_batches / batches});
        if (growth < 1.5) return;
        is_last = growth <= 30;
        batches = std::ceil(batches * (is_last ? growth : std::min(30.0, growth / 8)));
      }
    });
    return score;
  }

 private:
  [[nodiscard]] bool has_tail() const { return selection_.tail < 1; }

  void begin(bool /*has_new_costs*/) override {
    race_.reset();
    has_raced_ = false;
    risks_ = Risks(0.4);  // Half is for a race, and a tenth for the baseline.
  }

  void look(const Plan& plan, std::uint64_t batches, double risk, std::uint64_t stream,
            const Context& context, Score& score) {
    std::vector<double> before;
    std::vector<double> after;
    double work = judge_.run({}, stream, batches, before, context);
    if (plan.empty()) after = before;
    if (!plan.empty()) work += judge_.run(plan, stream, batches, after, context);
    score.work += work + (has_tail() ? 40 : 5) * static_cast<double>(before.size());
    if (has_tail()) {
      score.unfed = TailInterval(before.size(), selection_.tail, total_, risk / 10).of(before);
      score.loss = TailInterval(after.size(), selection_.tail, total_, 0.4 * risk).of(after);
      const auto less = [](double first, double second) { return std::max(0.0, first - second); };
      if (plan.empty()) return;
      score.gain = {less(score.unfed.mean, score.loss.mean), less(score.unfed.low, score.loss.high),
                    less(score.unfed.high, score.loss.low), after.size()};
      return;
    }
    score.unfed = mean_interval(before, total_, risk / 10);
    score.loss = mean_interval(after, total_, risk / 2);
    std::ranges::transform(before, after, after.begin(), std::minus());
    if (!plan.empty()) score.gain = mean_interval(after, total_, risk / 2);
  }

  /// From that on the value.
  void bound_gain(const Context& context) {
    if (unfed_.samples == 0 || unfed_risk_ > risk_) {
      unfed_risk_ = risk_;
      unfed_ = score({}, {1e-3}, risk_, streams_.next(), context.aside(0.1)).unfed;
    }
    bound_ = std::min(bound_, std::max(0.0, value_bound_ - (total_ - unfed_.high)));
  }

  /// The best plan for the mean weight that is reached, under these weights.
  Answer best_for_mean(const std::vector<double>& weights, const Context& context) {
    const Selection mean = selection_.reweighted(weights);
    return Chooser(mean, streams_.next(), context)
        .best({budget_, 2 * spare_risk(), streams_.next(), context.limits, gap_of_starts}, context);
  }

  /// The worst worlds are no better than the worst scenarios that make up as much.
  std::vector<double> weights_of_worst_scenarios(const Context& context) {
    const std::vector<double>& chances = selection_.network->scenarios;
    std::vector<double> weights = selection_.weights();
    const std::size_t block = weights.size() / chances.size();
    std::vector<std::pair<double, std::size_t>> by_value;
    Simulation worlds(selection_, plan_, false, streams_.next(), context);
    worlds.run(worlds_a_batch, context);
    const std::vector<double> reached = worlds.chances().targets;
    for (std::size_t own = 0; own < chances.size(); ++own) {
      const std::span<const double> its = std::span(weights).subspan(own * block, block);
      by_value.emplace_back(
          std::inner_product(its.begin(), its.end(), &reached[own * block], 0.0) / chances[own],
          own);
    }
    std::ranges::sort(by_value);
    for (double left = selection_.tail; const auto& [value, own] : by_value) {
      const double taken = std::min(left, chances[own]);
      left -= taken;
      for (double& weight : std::span(weights).subspan(own * block, block))
        weight *= taken / chances[own] / selection_.tail;
    }
    return weights;
  }

  Race::Entry block(const Context& context) {
    Blockade found;
    const Stop stop = attempt([&] {
      find_blockade(selection_, budget_, risk_ * risks_.take(true), streams_.next(), context,
                    found);
    });
    plan_ = found.plan;
    value_ = found.gain;
    if (found.reach > 0) reach_ = found.reach;
    worlds_ = has_tail() ? 0 : found.worlds;
    bound_ = std::min(bound_, found.bound / selection_.tail);
    if (stop != Stop::none) throw LimitReached(stop);
    return found.entry;
  }

  void find_plan(const Context& context) {
    std::vector<Plan> starts;
    if (selection_.measure == Selection::Measure::spared) {
      block(context.with(0.3 * context.work));
    } else {
      const Answer answer = best_for_mean(selection_.weights(), context.aside(0.1));
      plan_ = answer.plan;
      if (has_tail()) {
        // What a plan adds to the worst worlds, it adds to all.
        bound_ = std::min(bound_, answer.gain_bound / selection_.tail);
        value_bound_ = answer.bound;
      }
      if (has_tail() && !selection_.network->scenarios.empty()) {
        const Answer tilted =
            best_for_mean(weights_of_worst_scenarios(context), context.aside(0.1));
        starts.push_back(tilted.plan);
        value_bound_ = std::min(value_bound_, tilted.bound * (1 + 1e-12));
      }
    }
    starts.push_back(plan_);
    if (!race_)
      climb(selection_, judge_, {}, budget_, starts, candidates(starts, context.aside(0.03)),
            streams_.next(), context.with(0.6 * context.work), plan_);
  }

  [[nodiscard]] Plan candidates(const std::vector<Plan>& starts, const Context& context) {
    const auto effects = selection_.chooses_seeds ? effects_of_seeds : effects_of_links;
    const std::vector<double> hints = effects(selection_, starts[0], streams_.next(), context);
    Plan found =
        best_by_yield(hints, costs_, selection_.every_choice(), 2 * budget_, fewest_candidates);
    for (const Plan& start : starts) {
      std::ranges::copy_if(start, std::back_inserter(found), [&](std::uint32_t choice) {
        return std::ranges::count(found, choice) == 0;
      });
    }
    return found;
  }

  Judge judge_;
  std::optional<Race> race_;
  bool has_raced_ = false;
  std::optional<double> reach_;  // With nothing blocked, by the worlds of the search.
  std::uint64_t worlds_ = 0;     // Behind the plan that a race starts from, if that is known.
  Estimate unfed_;               // With a tail. Its ends are wrong with a tenth of this risk.
  double unfed_risk_ = 0;
};

}  // namespace

std::unique_ptr<Refinement> world_refinement(const Selection& selection, std::uint64_t seed,
                                             const Context& context) {
  return std::make_unique<WorldRefinement>(selection, seed, context);
}

}  // namespace oddsmith::sampling
