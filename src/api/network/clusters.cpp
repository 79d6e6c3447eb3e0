#include "api/network/clusters.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/network/step.hpp"
#include "api/precision/centring.hpp"
#include "api/searching.hpp"
#include "compile/unfit.hpp"
#include "methods/clusters/climb.hpp"
#include "methods/clusters/seed_search.hpp"
#include "methods/sampling/width.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

using sampling::Plan;
using sampling::Turn;

/// Counting the link that seeds each node.
constexpr std::size_t most_cluster_links = 30'000;
/// A `network` circuit is as quick up to this width, and with fewer products than these for a bond.
constexpr int widest_quick_circuit = 5;
constexpr double fewest_products_a_bond = 3000;
/// Where a `network` circuit may be had, a search first gets this long for each of its products.
constexpr double seconds_a_product = 2e-6;
/// How long the method may take if no limit was set, where samples would answer in a second.
constexpr double usual_seconds = 3;

Odds odds_of(double chance) { return {chance, complement(chance)}; }

std::optional<clusters::Seeding> as_seeding(const sampling::Problem& problem) {
  if (!problem.chooses_seeds || problem.threshold || !problem.prices.empty()) return std::nullopt;
  if (problem.links.size() > most_cluster_links) return std::nullopt;
  const Vertex source = problem.groups[0].sources[0];
  clusters::Seeding seeding;
  Percolation& graph = seeding.graph;
  graph.fed.resize(problem.vertices);
  graph.weights.resize(problem.vertices);
  for (const auto [vertex, weight] : problem.groups[0].targets) graph.weights[vertex] += weight;
  std::vector<bool> has_link(problem.vertices);
  std::vector<const sampling::Link*> chosen(problem.costs.size());
  for (const sampling::Link& link : problem.links) {
    if (link.from == source) {
      if (has_link[link.to]) return std::nullopt;
      has_link[link.to] = true;
      graph.fed[link.to] = odds_of(link.chance);
      if (link.choice == sampling::no_choice) continue;
      if (std::exchange(chosen[link.choice], &link) != nullptr) return std::nullopt;
    } else if (!link.two_way) {
      return std::nullopt;
    } else if (link.from != link.to && link.chance > 0) {
      graph.bonds.push_back({link.from, link.to, odds_of(link.chance)});
    }
  }
  graph.detach_fed_vertices();
  for (const sampling::Link* link : chosen) {
    if (link == nullptr || link->chance > 0) return std::nullopt;
    seeding.seeds.push_back(
        {link->to, graph.fed[link->to] | odds_of(link->raised), problem.costs[link->choice]});
  }
  return seeding;
}

int width_up_to(int cap, const Percolation& graph, const Limits& limits) {
  std::vector<std::pair<Vertex, Vertex>> edges;
  edges.reserve(graph.bonds.size());
  for (const Percolation::Bond& bond : graph.bonds) edges.emplace_back(bond.first, bond.second);
  return sampling::estimate_width(graph.fed.size(), edges, cap, limits);
}

/// Runs `work`, and returns whether it got to its end, and else which limit stopped it, if any.
template <class Work>
bool attempt(Stop& stop, Work work) {
  try {
    within_memory(work);
    return true;
  } catch (const LimitReached& limit) {
    stop = limit.reason();
  } catch (const Unfit&) {
    stop = Stop::none;
  }
  return false;
}

Turn rest_of(const Turn& turn, const Limits& clock) {
  return {std::max(0.0, turn.seconds - clock.elapsed()), turn.share};
}

Plan plan_from(const Strategy& strategy) {
  Plan plan;
  for (std::uint32_t choice = 0; choice < strategy.size(); ++choice) {
    if (strategy[choice] == 1) plan.push_back(choice);
  }
  return plan;
}

/// The better exact plan of two, with the lower certain bound. `later` set out from `first`.
Outcome better_of(Outcome later, const Outcome& first) {
  if (later.result.status == Status::optimal) return later;
  if (later.result.sampled || !later.plan) return first;
  const double bound =
      std::min(later.result.bound.value_or(unlimited), first.result.bound.value_or(unlimited));
  if (later.worth.value < first.worth.value) return first;
  later.result.bound = std::max(bound, later.worth.value);
  later.result.gap = relative_gap(std::max(bound, later.worth.value), later.worth.value);
  return later;
}

class ClusterPlanner final : public Planner {
 public:
  ClusterPlanner(const sampling::Problem& problem, clusters::Seeding seeding, const Job& job,
                 PlannerMaker other, bool too_wide, const Limits& limits)
      : problem_(problem),
        job_(job),
        make_other_(std::move(other)),
        seeding_(std::move(seeding)),
        compiler_(seeding_.graph, job.options().seed, limits),
        workers_(job.options().threads),
        context_{job.tuning().compile, job.tuning().search, job.limits(), workers_},
        search_(seeding_, compiler_, context_),
        too_wide_(too_wide) {}

  [[nodiscard]] bool is_worthwhile() const {
    const auto bonds = static_cast<double>(seeding_.graph.bonds.size());
    return too_wide_ || compiler_.network_products() > fewest_products_a_bond * (bonds + 10);
  }

  Outcome best(double budget, const Plan& start, const Turn& turn) override {
    const Limits clock(job_.limits(), turn.seconds);
    const std::optional<Outcome> own = search(budget, start, turn);
    if (!own) return other().best(budget, start, rest_of(turn, clock));
    if (own->result.status == Status::optimal || too_wide_) return *own;
    try {
      return within_memory([&] {
        clock.check();
        Outcome outcome = other().best(budget, own->plan.value_or(start), rest_of(turn, clock));
        return better_of(std::move(outcome), *own);
      });
    } catch (const LimitReached& limit) {
      Outcome outcome = *own;
      outcome.result.stopped = stop_name(limit.reason());
      return outcome;
    }
  }

  Outcome cheapest(double value, double budget, const Turn& turn) override {
    return other().cheapest(value, budget, turn);
  }

  Outcome score(const Plan& plan, const Turn& turn) override {
    const Limits limits(job_.limits(), std::min(turn.seconds / 2, own_seconds(turn)));
    const Strategy strategy = problem_.marks(plan);
    const auto evaluate = [&] {
      known_ = {strategy, clusters::reach_of(seeding_, strategy, job_.options().seed, limits)};
    };
    if (Stop stop{}; !attempt(stop, evaluate)) {
      return other().score(plan, rest_of(turn, limits));
    }
    Outcome outcome = known_outcome();
    outcome.result.method = "evaluate";
    return outcome;
  }

  Gain gain(const Plan& plan, const Worth& worth, const Turn& turn) override {
    return other().gain(plan, worth, turn);
  }

  Plan greedy(double budget, const Turn& turn) override {
    if (!has_begun_ || search_.cover() == nullptr) return other().greedy(budget, turn);
    Strategy strategy(problem_.costs.size());
    clusters::fill(*search_.cover(), seeding_, capacity(budget), strategy,
                   Limits(job_.limits(), turn.seconds));
    return plan_from(strategy);
  }

  sampling::Sampler::Chances chances(const Plan& plan, bool with_vertices) override {
    const auto& [strategy, reach] = known_;
    if (reach.chances.empty() || strategy != problem_.marks(plan)) {
      return other().chances(plan, with_vertices);
    }
    sampling::Sampler::Chances found;
    for (const sampling::Target& target : problem_.groups[0].targets) {
      found.targets.push_back(reach.chances[target.vertex]);
    }
    if (with_vertices) found.vertices = reach.chances;
    return found;
  }

 private:
  Planner& other() {
    if (!other_) other_ = make_other_();
    return *other_;
  }

  [[nodiscard]] double capacity(double budget) const {
    const bool counts = std::ranges::count(problem_.costs, 1) == std::ssize(problem_.costs);
    const double room = sampling::with_rounding(budget);
    return counts ? std::floor(room) : room;
  }

  [[nodiscard]] Outcome known_outcome() const {
    Outcome outcome{{}, plan_from(known_.first), {known_.second.value, {}, known_.second.loss}};
    outcome.result.status = Status::feasible;
    outcome.result.objective = outcome.worth.value;
    outcome.result.stats.diagram = clusters_name;
    return outcome;
  }

  [[nodiscard]] bool is_resolved(const Worth& worth) const {
    Stake stake{.unsettled = worth.loss, .is_whole = false, .is_won = worth.loss == 0};
    for (const sampling::Target& target : problem_.groups[0].targets) {
      if (target.weight > 0) stake.lightest = std::min(stake.lightest, target.weight);
    }
    return stake.is_resolved(problem_.total_weight());
  }

  [[nodiscard]] double own_seconds(const Turn& turn) const {
    if (!too_wide_) {
      return std::min(turn.seconds / 3, seconds_a_product * compiler_.network_products());
    }
    const bool hurried = std::isinf(turn.seconds) && job_.tuning().sampling.fallback;
    return hurried ? usual_seconds * turn.share : turn.seconds;
  }

  /// Nothing, unless a first plan comes in time to leave the other planner half of the turn.
  std::optional<Outcome> search(double budget, const Plan& start, const Turn& turn) {
    const double seconds = own_seconds(turn);
    const Limits limits(job_.limits(), seconds);
    const double total = problem_.total_weight();
    Form difference{-total, {}, {}};  // A cover rounds as this does.
    for (const auto [vertex, weight] : problem_.groups[0].targets)
      difference.events.push_back({vertex, weight});
    Incumbent incumbent(total, Resolution(difference), progress_watcher(job_, 1));
    Stop stop = Stop::none;
    const auto begin = [&] {
      search_.begin(capacity(budget), problem_.marks(start), incumbent,
                    Limits(limits, turn.seconds / 2));
    };
    if (!attempt(stop, begin)) return std::nullopt;
    has_begun_ = true;
    attempt(stop, [&] { search_.finish(capacity(budget), incumbent, limits); });

    known_ = {search_.best(), search_.best_reach()};
    Outcome outcome = known_outcome();
    Result& result = outcome.result;
    const double value = outcome.worth.value;
    result.bound = incumbent.settled() ? value : std::max(value, incumbent.bound());
    result.gap = relative_gap(*result.bound, value);
    result.method = clusters_name;
    result.reason = "the seeds spread along undirected edges";
    if (const clusters::Cover* cover = search_.cover())
      record_circuit(cover->compiled(), result.stats);
    result.stats.nodes = incumbent.nodes();
    if (incumbent.settled() && is_resolved(outcome.worth)) {
      result.status = Status::optimal;
    } else if (incumbent.settled()) {
      result.bound = value + 2 * Resolution::usual * total;
      result.gap = relative_gap(*result.bound, value);
      result.reason += "; some plans differ by too little to be told apart";
    } else if (stop == Stop::time && seconds < turn.seconds) {
      result.reason += "; the search was cut short, and a longer --time-limit may close the gap";
    } else if (stop == Stop::none) {
      result.reason += "; the search met seeds that leave the network too wide to evaluate";
    } else {
      result.stopped = stop_name(stop);
    }
    return outcome;
  }

  const sampling::Problem& problem_;
  const Job& job_;
  PlannerMaker make_other_;
  std::unique_ptr<Planner> other_;
  clusters::Seeding seeding_;
  ClusterCompiler compiler_;
  Workers workers_;
  SearchContext context_;
  clusters::SeedSearch search_;
  bool too_wide_;                               // For a `network` circuit.
  bool has_begun_ = false;                      // So that the cover is known to be tight.
  std::pair<Strategy, clusters::Reach> known_;  // Of the last answer.
};

}  // namespace

std::unique_ptr<Planner> with_clusters(const sampling::Problem& problem, const Job& job,
                                       PlannerMaker other) {
  std::unique_ptr<ClusterPlanner> planner;
  Stop stop = Stop::none;
  attempt(stop, [&] {
    if (job.tuning().compile.representation != Representation::automatic) return;
    std::optional<clusters::Seeding> seeding = as_seeding(problem);
    if (!seeding) return;
    // Seeds narrow a network, so the method goes a third wider than circuits do.
    const int cap = (4 * job.tuning().sampling.max_width + 2) / 3;
    const int width = width_up_to(cap, seeding->graph, job.limits());
    if (width > cap) return;
    const bool too_wide = circuit_obstacle(problem, job).has_value();
    if (!too_wide && width <= widest_quick_circuit) return;
    const Limits limits(job.limits(), seconds_left(job) / 4);
    planner = std::make_unique<ClusterPlanner>(problem, std::move(*seeding), job, other, too_wide,
                                               limits);
  });
  if (planner && planner->is_worthwhile()) return planner;
  return other();
}

}  // namespace oddsmith
