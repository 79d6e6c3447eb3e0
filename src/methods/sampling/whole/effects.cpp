#include "methods/sampling/effects.hpp"

#include <cmath>

#include "methods/sampling/edges/survey.hpp"
#include "methods/sampling/whole/judge.hpp"
#include "methods/sampling/whole/live_graph.hpp"

namespace oddsmith::sampling {
namespace {

constexpr std::size_t fewest_tried_on_tail = 30;

/// Each link has the chance that the plan gives it. One with choices keeps one, which only marks
/// it.
Selection under_plan(const Selection& selection, const Strategy& made) {
  Network network = *selection.stated;
  network.coins = {};
  network.groups = selection.network->groups;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const CoinView coin = selection.stated->coins[link];
    const auto chance = static_cast<double>(coin.odds[coin.option(made)].on);
    network.coins.push_back(chance, coin.decisions.empty() ? no_decision : coin.decisions[0],
                            chance < 0.5 ? 1 : 0);
  }
  Selection now = selection;
  now.network = std::make_shared<const Network>(std::move(network));
  return now;
}

/// Adds up, by link, the value with it less the value without it.
class Pivots {
 public:
  Pivots(const Selection& now, const Context& context)
      : now_(now),
        worlds_(now, context.limits),
        total_(now.total_weight()),
        none_(now.costs.size()),
        scratch_(context.workers.count()),
        sums(now.network->links.size(), scratch_.size(), total_, context.limits) {}

  Sample add(std::uint64_t world, std::size_t worker) {
    Scratch& own = scratch_[worker];
    own.search.begin(world, none_);
    for (std::size_t group = 0; group < now_.groups.size(); ++group) add_group(group, worker, own);
    return {0, 4 * own.search.work};
  }

 private:
  struct alignas(64) Scratch {
    Worlds::Search search;
    LiveGraph graph;
    Bottlenecks bottlenecks;
    Lookout lookout;
    std::vector<std::uint32_t> numbers;
  };

  void add_group(std::size_t group, std::size_t worker, Scratch& own) {
    Worlds::Search& search = own.search;
    own.graph.draw(worlds_, group, total_, search, own.numbers);
    own.bottlenecks.find(own.graph, now_.network->coins, none_);
    search.work += 10 * own.graph.arcs.size();
    const std::vector<Selection::Target>& targets = now_.groups[group].targets;
    const bool is_joint = now_.measure == Selection::Measure::joint;
    double whole = 0;
    double missing = 0;
    for (std::size_t i = 0; is_joint && i < targets.size(); ++i) {
      whole += targets[i].weight;
      missing += search.reached.has(targets[i].vertex) ? 0 : targets[i].weight;
    }
    for (const auto [link, share] : own.bottlenecks.found()) {
      if (share > 0 && missing == 0) sums.add(worker, link, is_joint ? whole : share * total_);
    }
    own.lookout.forget(worlds_);
    const std::uint64_t far_enough = search.work + 200 * now_.network->links.size();
    for (const Vertex from : search.order) {
      for (const Worlds::Arc& arc : worlds_.arcs(from)) {
        if (arc.raised == arc.chance || search.reached.has(arc.to)) continue;
        const double more =
            own.lookout.beyond(arc.to, group, worlds_, search, search.work < far_enough);
        if (more > 0 && more >= missing * (1 - 1e-9))
          sums.add(worker, arc.link, is_joint ? whole : more);
      }
    }
  }

  const Selection& now_;
  Worlds worlds_;
  double total_;
  Strategy none_;
  std::vector<Scratch> scratch_;

 public:
  SharedSums sums;
};

}  // namespace

std::vector<double> effects_of_links(const Selection& selection, const Plan& plan,
                                     std::uint64_t stream, const Context& context) {
  const Strategy made = selection.marks(plan);
  const Selection now = under_plan(selection, made);
  Pivots pivots(now, context);
  const Draw draw = std::bind_front(&Pivots::add, &pivots);
  Tally all = tally(draw, stream, 0, 4, context);
  for (; all.work < context.work / 2 && all.count < 1'000'000;) {
    const double growth = std::min(16.0, context.work / all.work);
    all.add(tally(draw, stream, all.count,
                  static_cast<std::uint64_t>(growth * static_cast<double>(all.count)), context));
  }
  const std::vector<double> slopes = pivots.sums.means(all.count);
  const double sign = selection.measure == Selection::Measure::spared ? -1 : 1;
  std::vector<double> effects(made.size());
  for (std::size_t link = 0; link < slopes.size(); ++link)
    add_effects(selection.stated->coins[link], sign * slopes[link], selection, made, effects);
  return effects;
}

std::vector<double> effects_on_tail(const Selection& selection, const Plan& plan,
                                    const std::vector<double>& hints, std::uint64_t stream,
                                    const Context& context) {
  Judge judge(selection, true, context);
  Plan tried = best_by_yield(hints, std::vector<double>(hints.size(), 1), selection.every_choice(),
                             0, std::max(fewest_tried_on_tail, 2 * plan.size()));
  const Strategy made = selection.marks(plan);
  std::erase_if(tried, [&](std::uint32_t choice) { return made[choice] == 1; });
  tried.insert(tried.end(), plan.begin(), plan.end());
  const auto batches = static_cast<std::uint64_t>(
      std::clamp(context.work / judge.work_a_batch(context) / static_cast<double>(tried.size() + 1),
                 2.0, 400.0));
  std::vector<double> losses;
  const auto loss = [&](const Plan& trial) {
    judge.run(trial, stream, batches, losses, context);
    return judge.mean_of(losses);
  };
  const double now = loss(plan);
  std::vector<double> effects(hints.size(), NAN);
  for (const std::uint32_t choice : tried) {
    Plan trial = plan;
    std::erase_if(trial, [&](std::uint32_t each) {
      return selection.bundle(each) == selection.bundle(choice);
    });
    if (made[choice] == 0) trial.push_back(choice);
    effects[choice] = made[choice] == 1 ? loss(trial) - now : now - loss(trial);
  }
  return effects;
}

}  // namespace oddsmith::sampling
