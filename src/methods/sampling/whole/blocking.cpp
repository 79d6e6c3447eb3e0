#include "methods/sampling/whole/blocking.hpp"

#include <cmath>
#include <numeric>

#include "methods/sampling/confidence.hpp"
#include "methods/sampling/estimate.hpp"
#include "methods/sampling/whole/live_graph.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double most_kept_worlds = 100'000;
constexpr double most_kept_arcs = 2.5e7;
constexpr double work_a_live_arc = 8;
/// About how often a world is gone through again, for each pick.
constexpr double passes_a_pick = 1.2;
constexpr int most_replacing_sweeps = 3;

class Blocker {
 public:
  Blocker(const Selection& selection, double budget, const Context& context)
      : selection_(selection),
        coins_(selection.network->coins),
        budget_(budget),
        context_(context),
        total_(selection.total_weight()),
        is_gone_(selection.costs.size()),
        gains_(is_gone_.size()),
        worlds_of_(is_gone_.size()),
        finders_(context.workers.count()) {}

  /// Their number is settled on a few that are thrown away.
  void draw(std::uint64_t stream) {
    const Worlds worlds(selection_, context_.limits);
    std::vector<Worlds::Search> searches(finders_.size());
    std::vector<std::vector<std::uint32_t>> numbers(finders_.size());
    const auto draw_all = [&](std::uint64_t family, std::size_t count) {
      worlds_.assign(count, {});
      for_parts(
          0, count, context_.workers,
          [&](std::size_t, std::uint64_t from, std::uint64_t to, std::size_t worker) {
            for (LiveGraph graph; from < to; ++from) {
              context_.limits.check();
              searches[worker].begin(member(family, from), is_gone_);
              graph.draw(worlds, 0, total_, searches[worker], numbers[worker]);
              worlds_[from] = {graph, {}, 0, 1.5 * static_cast<double>(searches[worker].work)};
            }
          });
      std::pair<double, double> sums;
      for (const World& world : worlds_) {
        sums.first += world.work;
        sums.second += static_cast<double>(world.graph.arcs.size()) + 10;
      }
      context_.limits.spend(sums.first);
      return sums;
    };
    double count = 4;
    auto [work, arcs] = draw_all(~stream, 4);
    while (count < 1000 && work < context_.work / 200)
      std::tie(work, arcs) = draw_all(~stream, static_cast<std::size_t>(count *= 4));
    const double passes = 3 + passes_a_pick * std::min(picks(), 200.0);
    count *= std::min(Allowance(context_).left(0) / (work + passes * work_a_live_arc * arcs),
                      most_kept_arcs / arcs);
    draw_all(stream, static_cast<std::size_t>(std::clamp(count, 8.0, most_kept_worlds)));
  }

  /// A plan must cut the tree's way to all that it spares. In a sample, that is no more than a
  /// knapsack of the trees' gains; and the best plan is fixed before the sample is drawn.
  double bound(double risk) {
    Plan all(worlds_.size());
    std::iota(all.begin(), all.end(), 0U);
    update(all, true);
    double reach = 0;
    for (const World& world : worlds_) reach += world.reached;
    const double most =
        std::min(reach, fractional_knapsack(gains_, selection_.costs, budget_).total);
    for (std::uint32_t world = 0; world < worlds_.size(); ++world) {
      for (const LiveGraph::Arc& arc : worlds_[world].graph.arcs) {
        if (arc.link == no_decision) continue;
        Plan& own = worlds_of_[coins_.decision(arc.link)];
        if (own.empty()) present_.push_back(coins_.decision(arc.link));
        if (own.empty() || own.back() != world) own.push_back(world);
      }
    }
    first_gains_ = gains_;
    update(all, false);
    baseline_ = reached_;
    return limit(most, risk);
  }

  /// The same limit rules out every plan whose gains in the trees are too low to beat this one.
  [[nodiscard]] Race::Entry entry(double gain, double risk) const {
    double low = 0;
    for (double step = static_cast<double>(worlds_.size()) / 2; step > 1e-6; step /= 2)
      low += limit(low + step, risk) <= gain ? step : 0;
    return {first_gains_, low, low > 0 ? limit(low, risk) : 0};
  }
  [[nodiscard]] std::uint64_t worlds() const { return worlds_.size(); }

  void search(Blockade& found) {
    const auto offer = [&] {
      const double gain = total_ * (baseline_ - reached_) / static_cast<double>(worlds_.size());
      if (gain > found.gain) std::tie(found.plan, found.gain) = std::pair(plan_, gain);
    };
    // No single cut may help where several ways lead on, so the first plan goes by the trees.
    const Plan by_trees = selection_.first_that_fit(
        best_by_yield(first_gains_, selection_.costs, present_, 2 * budget_, 0), budget_);
    found.plan = by_trees;
    found.reach = total_ * baseline_ / static_cast<double>(worlds_.size());
    const double end = context_.limits.work() + context_.work;
    for (const Plan& start : {Plan(), by_trees}) {
      set(start);
      fill();
      offer();
      for (int round = 0; round < most_replacing_sweeps && context_.limits.work() < end; ++round) {
        const bool has_gained = sweep();
        offer();
        if (!has_gained) break;
      }
    }
  }

 private:
  struct World {
    LiveGraph graph;
    std::vector<Bottlenecks::Found> found;
    double reached = 0;
    double work = 0;
  };

  [[nodiscard]] double limit(double sum, double risk) const {
    const double mean = sum / static_cast<double>(worlds_.size());
    return total_ * entropy_limit(std::min(1.0, mean * (1 + 1e-6)), worlds_.size(), risk);
  }

  [[nodiscard]] double picks() const {
    const double all = selection_.cost(selection_.every_choice());
    return static_cast<double>(is_gone_.size()) * (all > budget_ ? budget_ / all : 1);
  }

  void update(const Plan& worlds, bool loosely) {
    const auto count = [&](double sign) {
      double arcs = 0;
      for (const std::uint32_t index : worlds) {
        const World& world = worlds_[index];
        reached_ += sign * world.reached;
        arcs += static_cast<double>(world.graph.arcs.size()) + 10;
        for (const auto [link, weight] : world.found)
          gains_[coins_.decision(link)] += sign * weight;
      }
      return arcs;
    };
    context_.limits.spend(work_a_live_arc * count(-1));
    for_parts(0, worlds.size(), context_.workers,
              [&](std::size_t, std::uint64_t from, std::uint64_t to, std::size_t worker) {
                for (context_.limits.check(); from < to; ++from) {
                  World& world = worlds_[worlds[from]];
                  world.reached = finders_[worker].find(world.graph, coins_, is_gone_, loosely);
                  world.found = finders_[worker].found();
                }
              });
    count(1);
  }

  void set(const Plan& plan) {
    const Strategy wanted = selection_.marks(plan);
    Strategy is_changed(worlds_.size());
    for (const Plan* choices : {&std::as_const(plan_), &plan}) {
      for (const std::uint32_t choice : *choices) {
        if (wanted[choice] == is_gone_[choice]) continue;
        for (const std::uint32_t world : worlds_of_[choice]) is_changed[world] = 1;
      }
    }
    is_gone_ = wanted;
    plan_ = plan;
    update(plan_of(is_changed), false);
  }

  /// The best that fits, or `no_decision`.
  [[nodiscard]] std::uint32_t best_addition() const {
    const double spent = selection_.cost(plan_);
    std::pair<double, std::uint32_t> best{0, no_decision};
    for (const std::uint32_t choice : present_) {
      if (is_gone_[choice] == 0 && gains_[choice] > 1e-9 * baseline_ &&
          affords(budget_, spent + selection_.costs[choice]))
        best = std::max(best, {yield(gains_[choice], selection_.costs[choice]), choice});
    }
    return best.second;
  }

  void fill() {
    for (std::uint32_t choice = 0; (choice = best_addition()) != no_decision;) {
      Plan more = plan_;
      more.push_back(choice);
      set(more);
    }
  }

  /// Takes each pick out in turn, the last first, and fills up again. Returns whether that gained.
  bool sweep() {
    const double start = reached_;
    const Plan picks = plan_;
    for (auto pick = picks.rbegin(); pick != picks.rend(); ++pick) {
      const Plan before = plan_;
      const double reached = reached_;
      Plan rest = plan_;
      std::erase(rest, *pick);
      set(rest);
      fill();
      if (reached_ > reached + 1e-9 * baseline_) set(before);
    }
    return reached_ < start - 1e-4 * baseline_;
  }

  const Selection& selection_;
  const Coins& coins_;
  double budget_;
  const Context& context_;
  double total_;
  std::vector<World> worlds_;
  Strategy is_gone_;
  std::vector<double> gains_;  // By choice, summed over the worlds.
  std::vector<double> first_gains_;
  std::vector<Plan> worlds_of_;  // By choice.
  Plan present_;                 // The choices that have any.
  std::vector<Bottlenecks> finders_;
  Plan plan_;
  double reached_ = 0;
  double baseline_ = 0;
};

}  // namespace

void find_blockade(const Selection& selection, double budget, double risk, std::uint64_t stream,
                   const Context& context, Blockade& found) {
  Blocker blocker(selection, budget, context);
  blocker.draw(stream);
  found.bound = blocker.bound(risk);
  blocker.search(found);
  found.worlds = blocker.worlds();
  found.entry = blocker.entry(found.gain, risk);
}

}  // namespace oddsmith::sampling
