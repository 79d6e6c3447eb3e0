#include "methods/sampling/edge_bound.hpp"

#include <algorithm>
#include <tuple>

#include "methods/sampling/confidence.hpp"
#include "methods/sampling/survey.hpp"

namespace oddsmith::sampling {
namespace {

struct Scratch {
  Worlds::Search none;
  Worlds::Search all;
  Lookout lookout;
};

/// What the link of `arc` is credited with in this direction. `most` is all there is to gain.
double credit(const Worlds& worlds, std::size_t group, Vertex from, const Worlds::Arc& arc,
              double most, Scratch& scratch) {
  const auto look = [&](Vertex vertex) {
    const Lookout::Sight sight = scratch.lookout.beyond(vertex, group, worlds, scratch.none);
    return std::pair(sight.whole ? sight.weight : most, sight.first);
  };
  const auto ahead = look(arc.to);
  if (!worlds.selection().network->links[arc.link].two_way || scratch.none.reached.has(from)) {
    return ahead.first;
  }
  // A search crosses a link one way only, so only the larger side counts.
  return look(from) < ahead ? ahead.first : 0;
}

}  // namespace

EdgeBound::EdgeBound(const Worlds& worlds, std::uint64_t stream, const Context& context)
    : selection_(worlds.selection()) {
  const std::size_t choices = selection_.costs.size();
  const std::vector<std::uint8_t> none(choices, 0);
  const std::vector<std::uint8_t> all(choices, 1);
  std::vector<Scratch> scratches(context.workers.count());
  // The last sum is the value with every choice made.
  const SharedSums empty(choices + 1, scratches.size(), selection_.total_weight(), context.limits);
  SharedSums sums = empty;
  const auto one = [&](std::uint64_t world, std::size_t worker) {
    Scratch& scratch = scratches[worker];
    scratch.none.begin(world, none);
    scratch.all.begin(world, all);
    double value = 0;
    for (std::size_t group = 0; group < selection_.groups.size(); ++group) {
      const double least = worlds.reach(group, scratch.none);
      const double most = worlds.reach(group, scratch.all);
      value += least;
      sums.add(worker, choices, most);
      scratch.lookout.forget(worlds);
      for (const Vertex from : scratch.all.order) {
        for (const Worlds::Arc& arc : worlds.arcs(from)) {
          const std::uint32_t luck = Worlds::luck(world, arc);
          if (luck < arc.chance || luck >= arc.raised || scratch.none.reached.has(arc.to)) continue;
          sums.add(worker, worlds.choice(arc),
                   credit(worlds, group, from, arc, std::max(0.0, most - least), scratch));
        }
      }
    }
    return Sample{value, scratch.none.work + 2 * scratch.all.work};
  };
  const double affordable = context.work / typical_work(one, ~stream, context);
  count_ = static_cast<std::uint64_t>(std::clamp(affordable, 2.0, 1e6));
  sums = empty;
  with_none_ = tally(one, stream, 0, count_, context).mean();
  credits_ = sums.means(count_);
  with_all_ = credits_.back();
  credits_.pop_back();
  for (std::uint32_t choice = 0; choice < choices; ++choice) {
    credits_[choice] -= selection_.price(choice);
  }
}

double EdgeBound::at(double budget, double risk) const {
  const double range = selection_.total_weight();
  if (range == 0) return 0;
  const double mean =
      std::min(with_all_, with_none_ + fractional_knapsack(credits_, selection_.costs, budget));
  if (selection_.prices.empty()) return range * entropy_limit(mean / range, count_, risk);
  return std::min(range, mean + range * hoeffding_excess(count_, risk));
}

}  // namespace oddsmith::sampling
