#include "solve/methods/clusters.hpp"

#include "methods/clusters/cover.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

Refusal not_by_clusters(const Refusal& obstacle) {
  return obstacle.after("the clusters method cannot be used, since ");
}

}  // namespace

Refusable<clusters::Seeding> seeding_of(Workspace& space) {
  const Refusable<Selection>& selection = space.selection();
  if (!selection) return selection.refusal();
  const Refusable<Network>& normal = space.problem().network(space.limits);
  if (!normal) return normal.refusal();
  return clusters::as_seeding(*normal, *selection);
}

Refusable<std::shared_ptr<ClusterSums>> ClusterSums::of(Workspace& space, const Limits& limits) {
  Refusable<clusters::Seeding> seeding = seeding_of(space);
  if (!seeding) return seeding.refusal();
  if (!space.clusters) {
    space.clusters = refusable(
        [&] { return std::make_shared<ClusterSums>(*std::move(seeding), space, limits); });
  }
  return *space.clusters;
}

ClusterSums::ClusterSums(clusters::Seeding seeding, Workspace& space, const Limits& limits)
    : space_(space),
      seeding_(std::move(seeding)),
      compiler_(seeding_.network, space.job.options().seed, limits),
      context_(space.context(space.limits)),
      search_(seeding_, compiler_, context_) {}

double ClusterSums::products_a_bond() const {
  return compiler_.network_products() / static_cast<double>(seeding_.network.links.size() + 10);
}

double ClusterSums::capacity() {
  const Selection& selection = *space_.selection();
  for (std::size_t i = 0; i < seeding_.seeds.size(); ++i)
    seeding_.seeds[i].cost = selection.costs[i];
  const double room = with_rounding(selection.budget);
  return selection.costs_are_one() ? std::floor(room) : room;
}

// A cover is the total weight less what is not reached, so it rounds more coarsely than a circuit
// does. That is why the search has an incumbent of its own, whose news are passed on.
Refusable<Ending> ClusterSums::search(Run& run, double work) {
  const Form& objective = run.problem().goal().objective;
  const double total = space_.selection()->total_weight();
  const Form difference{-total, {}, objective.events};
  const auto pass_on = [&](const Incumbent& own) {
    run.incumbent.offer(search_.best(), own.value() + objective.constant);
    run.incumbent.tighten(own.settled() ? run.incumbent.value() : own.bound() + objective.constant);
  };
  Incumbent own(total, Resolution(difference), [&](const Incumbent& now) {
    pass_on(now);
    own.raise_cutoff(run.incumbent.cutoff() - objective.constant);
  });
  const double room = capacity();
  const Limits slice(run.until_pause, unlimited, work);
  const bool has_start = !run.starts.empty() && seeding_.cost(run.starts[0]) <= room;
  Stop stop = Stop::none;
  const Refusable<Stop> begun = refusable([&] {
    return attempt([&] {
      search_.begin(room, has_start ? run.starts[0] : Strategy(seeding_.seeds.size()), own,
                    Limits(slice, slice.seconds_left() / 2));
    });
  });
  if (!begun) return not_by_clusters(begun.refusal());
  if (*begun == Stop::interrupt) throw LimitReached(Stop::interrupt);
  if (*begun != Stop::none)
    return not_by_clusters(Refusal("it found no first plan within its limits"));
  has_begun_ = true;
  run.announce("clusters", "the seeds spread along undirected edges");
  const Refusable<Stop> finished =
      refusable([&] { return stop = attempt([&] { search_.finish(room, own, slice); }); });

  pass_on(own);
  known_.emplace(search_.best(), search_.best_reach());
  if (!run.trader.outdone(run.incumbent)) run.incumbent.prefer(search_.best());
  run.incumbent.count_nodes(own.nodes());
  run.evaluator = *space_.clusters.value();
  if (own.settled()) {
    run.magnitude = total;
  } else if (!finished) {
    run.add_reason("the search met seeds that leave the network too wide to evaluate");
  } else if (stop != Stop::slice && (stop != Stop::time || run.limits.seconds_left() == 0)) {
    throw LimitReached(stop);
  }
  return own.settled() || !finished ? Ending::done : Ending::paused;
}

void ClusterSums::offer(Run& run, const Strategy& strategy) {
  const Refusable<clusters::Reach> reach = refusable([&] {
    return clusters::reach_of(seeding_, strategy, space_.job.options().seed, run.limits);
  });
  const double constant = run.problem().goal().objective.constant;
  if (!reach || reach->value + constant <= run.incumbent.cutoff()) return;
  known_.emplace(strategy, *reach);
  run.incumbent.offer(strategy, reach->value + constant);
}

std::optional<Plan> ClusterSums::greedy(const Limits& limits) {
  if (!has_begun_ || search_.cover() == nullptr) return std::nullopt;
  Strategy strategy(seeding_.seeds.size());
  clusters::fill(*search_.cover(), seeding_, capacity(), strategy, limits);
  return plan_of(strategy);
}

Refusable<Ending> ClusterSums::learn(const Strategy& strategy, const Limits& limits) {
  return refusable([&] {
    if (!known_ || known_->first != strategy)
      known_ = {strategy,
                clusters::reach_of(seeding_, strategy, space_.job.options().seed, limits)};
    return Ending::done;
  });
}

Evaluator::Chances ClusterSums::by_event(const Strategy& strategy, Probability Odds::*side) {
  static_cast<void>(*learn(strategy, space_.limits));
  std::vector<Wide> chances;
  for (const Vertex vertex : space_.problem().network(space_.limits)->events)
    chances.emplace_back(known_.value().second.odds[vertex].*side);
  return chances;
}

void ClusterSums::record(Statistics& stats) const {
  if (const clusters::Cover* cover = search_.cover()) record_circuit(cover->compiled(), stats);
  stats.diagram = "clusters";
}

Refusable<Search> fit_clusters(Run& run) {
  if (run.collector) return not_by_clusters(Refusal("every strategy is to be listed"));
  const auto sums = ClusterSums::of(run.space, run.limits);
  if (!sums) return not_by_clusters(sums.refusal());
  return Search([&run, sums = *sums](double work) { return sums->search(run, work); });
}

}  // namespace oddsmith
