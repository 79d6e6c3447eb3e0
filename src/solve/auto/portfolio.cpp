#include "solve/auto/portfolio.hpp"

#include <fmt/core.h>

#include "compile/elimination.hpp"
#include "solve/auto/dense_core.hpp"
#include "solve/auto/thresholds.hpp"
#include "solve/methods/clusters.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

bool picks_representation(const Workspace& space) {
  return space.job.tuning().compile.representation == Representation::automatic;
}

/// The links that a circuit would have. Requires: the problem is a network.
std::size_t link_count(const Workspace& space) {
  const std::shared_ptr<const Network>& stated = space.problem().model().network;
  const std::size_t copies =
      stated && stated->groups.size() > 1 ? std::max<std::size_t>(1, stated->scenarios.size()) : 1;
  return stated ? stated->links.size() * stated->groups.size() / copies
                : space.problem().network(space.limits)->links.size();
}

const Network& links_for_circuit(const Workspace& space) {
  const Refusable<Network>& normal = space.problem().network(space.limits);
  return normal ? *normal : *space.problem().model().network;
}

/// An estimate from above, which ends just past the widest that matters.
int width_of(Workspace& space) {
  if (space.survey.width) return *space.survey.width;
  const auto most =
      static_cast<int>(threshold::trial_width * space.job.tuning().sampling.max_width);
  if (space.problem().model().network && space.selection() &&
      has_dense_core(*space.selection(), most, space.limits)) {
    space.survey.is_dense = true;
    return *(space.survey.width = most + 1);
  }
  const Network& network = links_for_circuit(space);
  InteractionGraph graph(std::vector<float>(network.size(), 1));
  for (const auto [head, tail, two_way] : network.links) {
    if (tail != Network::source) graph.connect(head, tail);
  }
  Random random(0);
  const Elimination order =
      std::move(graph).eliminate(Greed::min_degree, random, space.limits, most + 2);
  return *(space.survey.width = static_cast<int>(order.width));
}

std::optional<Refusal> size_obstacle(const Workspace& space) {
  if (space.problem().model().tail < 1) return Refusal("the worst worlds are sampled");
  const std::size_t links = link_count(space);
  const bool many = space.problem().goal().decision_count > threshold::many_choices;
  if (links > (many ? threshold::most_links_with_many_choices : threshold::most_links))
    return Refusal("the network is too large for a circuit");
  const std::shared_ptr<const Network>& stated = space.problem().model().network;
  if (stated && stated->threshold && links > threshold::most_links_under_thresholds)
    return Refusal("the network is too large for a circuit of thresholds");
  return std::nullopt;
}

bool has_few_coins(const Workspace& space) {
  const Coins& coins =
      (space.survey.is_dense ? *space.problem().model().network : links_for_circuit(space)).coins;
  double count = 0;
  for (std::size_t link = 0; link < coins.size(); ++link) {
    count += std::ranges::any_of(coins[link].odds,
                                 [](const Odds& odds) { return odds.on > 0 && odds.off > 0; })
                 ? 1
                 : 0;
    if (count >= threshold::few_coins_a_width * space.job.tuning().sampling.max_width) return false;
  }
  return true;
}

/// The circuit, at the cost that is worth paying where samples are the other choice.
Refusable<SharedCircuit> affordable_circuit(Workspace& space, double work) {
  if (space.survey.no_circuit) return *space.survey.no_circuit;
  const auto give_up = [&](const Refusal& reason) { return *(space.survey.no_circuit = reason); };
  const std::optional<Refusal> obstacle = circuit_obstacle(space);
  if (obstacle &&
      (size_obstacle(space) ||
       width_of(space) > threshold::trial_width * space.job.tuning().sampling.max_width))
    return give_up(*obstacle);

  CompileSettings settings = space.job.tuning().compile;
  settings.tries_all = false;
  const auto& given = space.job.options().settings;
  if (!given.contains("circuit.max-products")) settings.max_products = threshold::most_products;
  if (!given.contains("bdd.max-nodes")) settings.max_nodes = threshold::most_nodes;
  const Limits trial(space.limits, threshold::compiling_share * space.limits.seconds_left(),
                     obstacle ? threshold::trial_work : work);
  std::optional<Refusable<SharedCircuit>> circuit;
  const Stop stop = attempt([&] { circuit = space.circuit(settings, trial); });
  if (circuit && *circuit) return *circuit;
  if (stop == Stop::interrupt || (stop == Stop::slice && !obstacle)) throw LimitReached(stop);
  return give_up(
      obstacle.value_or(Refusal(stop == Stop::time     ? "no circuit could be built in time"
                                : stop == Stop::memory ? "a circuit does not fit in memory"
                                                       : "a circuit would be too large")));
}

/// Null unless they are likely to beat both a circuit and samples.
std::shared_ptr<ClusterSums> preferred_clusters(Workspace& space) {
  if (space.survey.prefers_clusters == false || !picks_representation(space) ||
      space.job.options().all || space.problem().goal().decision_count == 0 || !space.selection() ||
      !space.selection()->chooses_seeds || link_count(space) > threshold::most_cluster_links)
    return nullptr;
  const bool is_wide = circuit_obstacle(space).has_value();
  const int width = width_of(space);
  if (width > std::ceil(threshold::cluster_width * space.job.tuning().sampling.max_width) ||
      (!is_wide && width <= threshold::widest_quick_circuit) || !seeding_of(space))
    return nullptr;
  std::shared_ptr<ClusterSums> sums;
  attempt([&] {
    const Limits limits(space.limits, threshold::survey_share * space.limits.seconds_left());
    if (const auto made = ClusterSums::of(space, limits)) sums = *made;
  });
  if (sums && !is_wide && sums->products_a_bond() <= threshold::fewest_products_a_bond)
    sums.reset();
  space.survey.prefers_clusters = sums != nullptr;
  return sums;
}

/// For a wide network: all the time there is or, if that is endless, little.
double patience(Run& run) {
  const bool hurried = std::isinf(run.limits.seconds_left()) && may_sample(run.space);
  return hurried ? threshold::patience * run.slice.share : unlimited;
}

double cluster_work(Run& run, const ClusterSums& sums) {
  if (circuit_obstacle(run.space)) return patience(run);
  const double products = sums.products_a_bond() * static_cast<double>(link_count(run.space));
  return threshold::cluster_work_a_product * products;
}

void say_cut_short(Run& run) {
  run.add_reason("the search was cut short, and a longer --time-limit may close the gap");
}

class Portfolio {
 public:
  explicit Portfolio(Run& run) : run_(run), space_(run.space) {}

  Refusable<Ending> run() {
    if (by_clusters() || by_shortcut()) return Ending::done;
    const Refusable<SharedCircuit> circuit = compiled(unlimited);
    if (circuit) return on_circuit(*circuit);
    if (has_cluster_plan_) {
      say_cut_short(run_);
      return Ending::done;
    }
    if (may_sample(space_)) {
      run_.announce("sampling", circuit.refusal().reason());
      run_.epilogue = {};
      return (*fit_sampling(run_))(unlimited);
    }
    if (!circuit.refusal().is_too_large() || !lazy_) return circuit.refusal();
    const Stop stop = attempt([&] { static_cast<void>(lazy_(unlimited)); });
    // If its diagrams were too large as well, before it got anywhere, the first refusal says more.
    if (stop == Stop::diagram && plan_of(run_.incumbent.best().value_or(Strategy())).empty())
      return circuit.refusal();
    run_.reason = "the whole program is too large to compile";
    run_.stop = stop;
    return Ending::done;
  }

 private:
  Refusable<SharedCircuit> compiled(double work) {
    return may_sample(space_)
               ? affordable_circuit(space_, work)
               : space_.circuit(run_.tuning().compile, Limits(run_.limits, unlimited, work));
  }

  Refusable<Ending> on_circuit(const SharedCircuit& circuit) {
    run_.use(circuit);
    if (run_.collector) return list_strategies(run_)(unlimited);
    // The bounds for blocking and for joint events are too weak to wait for without end.
    const bool is_wide =
        may_sample(space_) && (circuit_obstacle(space_) || !space_.selection()->is_linear());
    if (!is_done(search_circuit(run_)(is_wide ? patience(run_) : unlimited))) say_cut_short(run_);
    return Ending::done;
  }

  /// These two return whether the run is over.
  bool by_clusters() {
    const std::shared_ptr<ClusterSums> sums = preferred_clusters(space_);
    if (!sums) return false;
    const bool samples = may_sample_beside(run_) && circuit_obstacle(space_);
    const double seconds = run_.limits.seconds_left();
    if (samples) run_.until_pause.allow(threshold::exact_share * seconds);
    const Refusable<Ending> ending = sums->search(run_, cluster_work(run_, *sums));
    run_.until_pause.allow(unlimited);
    has_cluster_plan_ = static_cast<bool>(ending);
    if (!ending || run_.incumbent.settled() || !circuit_obstacle(space_))
      return run_.incumbent.settled();
    if (samples) sample_beside(*sums, std::isfinite(seconds) || run_.gap);
    if (!is_done(ending) && std::isfinite(seconds)) throw LimitReached(Stop::time);
    if (!is_done(ending)) say_cut_short(run_);
    return true;
  }

  void sample_beside(ClusterSums& sums, bool asks_more) {
    const sampling::Answer found =
        sampled_search(run_, asks_more ? unlimited : threshold::work_to_sample_last, 0.9);
    attempt([&] { sums.offer(run_, space_.selection()->marks(found.plan)); });
    run_.incumbent.tighten_statistically(bound_on_objective(run_, found.bound));
    run_.limits.check();
  }

  /// Laziness only pays on a threshold. Without one, each strategy needs its exact value.
  bool by_shortcut() {
    if (!run_.tuning().incremental.fallback || !picks_representation(space_) ||
        std::ranges::none_of(run_.problem().goal().rows, &Row::is_uncertain) ||
        (may_sample(space_) && circuit_obstacle(space_)))
      return false;
    bool is_compiled = false;
    const Stop stop =
        attempt([&] { is_compiled = static_cast<bool>(compiled(threshold::shortcut_work)); });
    if (is_compiled) return false;
    const Refusable<Search> lazy = fit_lazy(run_);
    if (!lazy) return false;
    lazy_ = *lazy;
    if (stop == Stop::memory || !is_done(lazy_(threshold::shortcut_work))) return false;
    run_.reason = "a small part of the program settles the thresholds";
    return true;
  }

  Run& run_;
  Workspace& space_;
  Search lazy_;
  bool has_cluster_plan_ = false;
};

}  // namespace

Refusable<Search> fit_portfolio(Run& run) {
  return Search([&run](double /*work*/) { return Portfolio(run).run(); });
}

bool may_sample(Workspace& space) {
  const Job& job = space.job;
  if (space.problem().model().tail < 1) return true;
  return job.options().method == "auto" && job.tuning().sampling.fallback && !job.options().all &&
         picks_representation(space) && space.selection();
}

bool may_sample_beside(Run& run) {
  return run.slice.share == 1 && may_sample(run.space) && !run.space.selection()->at_least;
}

sampling::Answer sampled_search(Run& run, double work, double share) {
  const double seconds = share * run.limits.seconds_left();
  sampling::Answer found;
  const Selection& selection = *run.space.selection();
  // A plan that ignores the requirements mostly breaks them. One that keeps them takes longer.
  const bool is_last = work >= threshold::work_to_sample_last;
  const bool complies = !selection.requirements.empty() && (is_last || !run.incumbent.best());
  const Limits clock(run.limits, seconds);
  attempt([&] {
    found = run.space.sampler().search(
        selection.budget, {complies ? seconds / 4 : seconds, threshold::sampled_start_share}, work,
        run.gap.value_or(threshold::gap_of_samples));
    if (!complies) return;
    const sampling::Compliance::Found met = run.space.compliance().best(
        selection.budget, {clock.seconds_left(), is_last ? 1 : threshold::sampled_start_share}, {});
    if (met.answer) found.plan = met.answer->plan;
  });
  return found;
}

double bound_on_objective(Run& run, double bound) {
  return run.space.selection()->constant + bound +
         Resolution::usual * run.space.selection()->total_weight();
}

std::shared_ptr<Evaluator> clusters_to_score(Run& run, const Strategy& strategy) {
  const std::string& method = run.space.job.options().method;
  if (method != "auto" && method != "clusters") return nullptr;
  std::shared_ptr<ClusterSums> sums;
  if (method == "auto") {
    sums = preferred_clusters(run.space);
  } else if (const auto named = ClusterSums::of(run.space, run.limits)) {
    sums = *named;
  }
  if (!sums) return nullptr;
  const Limits slice(run.limits, run.limits.seconds_left() / 2,
                     method == "auto" ? cluster_work(run, *sums) : unlimited);
  bool is_known = false;
  attempt([&] { is_known = is_done(sums->learn(strategy, slice)); });
  return is_known ? sums : nullptr;
}

Refusable<SharedCircuit> circuit_or_samples(Workspace& space) {
  if (space.job.options().method == "sampling") return Refusal("");
  return may_sample(space) ? affordable_circuit(space, unlimited) : *space.circuit();
}

std::optional<Refusal> circuit_obstacle(Workspace& space) {
  if (std::optional<Refusal> obstacle = size_obstacle(space)) return obstacle;
  const int most = space.job.tuning().sampling.max_width;
  if (width_of(space) <= most || has_few_coins(space)) return std::nullopt;
  return Refusal(fmt::format("the network is too wide for a circuit (width over {})", most));
}

}  // namespace oddsmith
