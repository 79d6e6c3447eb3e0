#include "solve/run.hpp"

#include <fmt/core.h>

#include "compile/elimination.hpp"
#include "compile/network/sites.hpp"
#include "methods/fronts/fronts.hpp"
#include "methods/search.hpp"
#include "solve/methods/clusters.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

/// Every number that `auto` goes by. Work is counted, not timed, so that one input gives one
/// answer; `second` is about what one thread does in that time. A width is given as a multiple of
/// the option `sampling.max-width`, up to which a circuit is to be expected.
namespace threshold {

constexpr double second = 1e9;

// Circuit or samples

/// However narrow the network, a search of so many links and choices gets nowhere.
constexpr std::size_t most_links_with_many_choices = 100'000;
constexpr std::size_t many_choices = 2000;
/// With few choices it is the circuit itself that takes too long.
constexpr std::size_t most_links = 1'000'000;
/// Linear thresholds need a decision diagram, which grows far faster than a network's circuit.
constexpr std::size_t most_links_under_thresholds = 80;
/// Where most links are certain, the width overrates the work. So few coins have a small diagram.
constexpr double few_coins_a_width = 4;
/// Up to this width a circuit may be small after all, as where the links lead one way. It gets a
/// short trial.
constexpr double trial_width = 2;
constexpr double trial_work = 0.1 * second;
/// Where samples are the other choice, larger circuits are too slow to search.
constexpr std::size_t most_products = 40'000'000;
constexpr std::size_t most_nodes = 200'000;
/// Compiling may take this share of a time limit, which leaves the rest for sampling.
constexpr double compiling_share = 0.6;
/// Without a time limit, the exact search of a wide network ends after this, since samples would
/// have answered in a second.
constexpr double patience = 3 * second;

// Clusters

constexpr std::size_t most_cluster_links = 30'000;
/// Seeds narrow a network, so the method goes wider than circuits do.
constexpr double cluster_width = 4.0 / 3;
/// A circuit is as quick up to this plain width, and with fewer products than these for a bond.
constexpr int widest_quick_circuit = 5;
constexpr double fewest_products_a_bond = 3000;
/// Where a circuit may be had, the clusters first get so much for each of its products.
constexpr double cluster_work_a_product = 2000;
/// Of a time limit, for finding out whether they are worth having.
constexpr double survey_share = 0.25;

// The lazy search

/// A threshold is sometimes settled by a corner of a program that takes long to compile. So the
/// compiler gets this much, and if that is not enough, so does the lazy search.
constexpr double shortcut_work = 0.01 * second;

// Searches of a circuit

/// Where two methods may suit, they take slices in turn, and the likelier gets the larger ones.
constexpr double first_slice = 0.01 * second;
constexpr double slice_growth = 3;
constexpr double likelier = 3;
/// Past this work for one dive, a greedy strategy comes first.
constexpr double slow_dive_products = 5e6;
/// Fronts are the clear choice where their tiers stay few: with one row of over `small_row`
/// decisions, and few other rows and decisions that switch links far apart.
constexpr std::size_t small_row = 8;
constexpr std::size_t few_tier_factors = 5;
/// The thresholds search shares its time with the fronts up to this slice, and then gives way.
constexpr double last_shared_slice = 0.2 * second;
/// Pricing the rows only proves a strategy that no uncertain row holds back, so it comes after
/// a slice of these sizes, and is soon ended.
constexpr double slice_before_pricing = 0.02 * second;
constexpr double thresholds_slice_before_pricing = 2 * second;
constexpr double pricing_work = 5 * second;
/// Once the fronts are out of memory, a less likely search goes on only if it is all but done.
constexpr double last_chance = 0.3 * second;
/// A search that has taken this long gets a plan from samples, at a share of their usual effort,
/// if the circuit is so large, or if there are so many choices and a gain takes a whole path.
constexpr double work_before_sampled_start = 0.05 * second;
constexpr double sampled_start_share = 0.3;
constexpr std::size_t products_worth_sampling = 3'000'000;
constexpr std::size_t choices_worth_sampling = 24;

}  // namespace threshold

bool is_done(const Refusable<Ending>& ending) { return ending && *ending == Ending::done; }

bool is_uncertain(const Row& row) { return !row.form.events.empty(); }

bool picks_representation(const Workspace& space) {
  return space.job.tuning().compile.representation == Representation::automatic;
}

bool may_sample(Workspace& space) {
  const Job& job = space.job;
  return job.options().method == "auto" && job.tuning().sampling.fallback && !job.options().all &&
         picks_representation(space) && space.selection();
}

/// The links that a circuit would have. Requires: the problem is a network.
std::size_t link_count(const Workspace& space) {
  const std::shared_ptr<const Network>& stated = space.problem().model().network;
  return stated ? stated->links.size() * stated->groups.size()
                : space.problem().network(space.limits)->links.size();
}

const Network& links_for_circuit(const Workspace& space) {
  const Refusable<Network>& normal = space.problem().network(space.limits);
  return normal ? *normal : *space.problem().model().network;
}

/// An estimate from above, which ends just past the widest that matters.
int width_of(Workspace& space) {
  if (space.survey.width) return *space.survey.width;
  const Network& network = links_for_circuit(space);
  InteractionGraph graph(std::vector<float>(network.size(), 1));
  for (const auto [head, tail, two_way] : network.links) {
    if (tail != Network::source) graph.connect(head, tail);
  }
  Random random(0);
  const double most = threshold::trial_width * space.job.tuning().sampling.max_width + 2;
  const Elimination order = std::move(graph).eliminate(Greed::min_degree, random, space.limits,
                                                       static_cast<std::size_t>(most));
  return *(space.survey.width = static_cast<int>(order.width));
}

std::optional<Refusal> size_obstacle(const Workspace& space) {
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
  const Coins& coins = links_for_circuit(space).coins;
  double count = 0;
  for (std::size_t link = 0; link < coins.size(); ++link) {
    count += std::ranges::any_of(coins[link].odds,
                                 [](const Odds& odds) { return odds.on > 0 && odds.off > 0; })
                 ? 1
                 : 0;
  }
  return count < threshold::few_coins_a_width * space.job.tuning().sampling.max_width;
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

/// The order and the slices of the methods that search one circuit.
class Schedule {
 public:
  Schedule(Run& run, double work)
      : run_(run),
        job_(**run.on_circuit()),
        start_(run.limits.work()),
        end_(start_ + work),
        sources_(fit_sources(run)),
        fronts_(fit_fronts(run)),
        wants_sampled_start_(is_worth_sampling()) {}

  Ending run() {
    search();
    return is_over_ || run_.incumbent.settled() ? Ending::done : Ending::paused;
  }

 private:
  void search() {
    const auto products = static_cast<double>(job_.compiled.circuit.product_count());
    const bool one_sum = fronts::has_one_uncertain_sum(job_.goal);
    const std::optional<Network>& network = job_.compiled.network;
    run_.announce(sources_ ? "sources" : "branch-and-bound");
    // A dive may also find nothing feasible where several sums are uncertain.
    if (products * static_cast<double>(job_.goal.decision_count) > threshold::slow_dive_products ||
        !one_sum)
      improve_greedily(job_);
    if (branch(0) || meet_thresholds()) return;  // The first is for a first bound.
    if (!one_sum && !sources_ && network &&
        (branch(threshold::slice_before_pricing) || price_rows()))
      return;
    if (fronts_ && network && !sources_ && has_few_tiers(*network) &&
        ((wants_sampled_start_ && refine(threshold::work_before_sampled_start)) ||
         refine(unlimited)))
      return;
    for (double slice = threshold::first_slice; fronts_; slice *= threshold::slice_growth) {
      if (branch(sources_ ? slice * threshold::likelier : slice / threshold::likelier) ||
          refine(slice))
        return;
    }
    if (!wants_sampled_start_ || !branch(threshold::work_before_sampled_start)) branch(unlimited);
  }

  [[nodiscard]] bool has_few_tiers(const Network& network) const {
    std::vector<int> sites(job_.goal.decision_count);
    for (const Site& site : make_sites(network, Grouping::by_decision)) {
      for (const std::uint32_t decision : site.decisions) ++sites[decision];
    }
    const auto large = [](const Row& row) {
      return row.form.decisions.size() > threshold::small_row;
    };
    const auto scattered = std::ranges::count_if(sites, [](int count) { return count > 1; });
    return scattered + job_.goal.rows.size() <= threshold::few_tier_factors &&
           std::ranges::count_if(job_.goal.rows, large) <= 1;
  }

  bool is_worth_sampling() {
    if (run_.slice.share < 1 || !may_sample(run_.space)) return false;
    const Selection& selection = *run_.space.selection();
    const bool needs_paths = !selection.chooses_seeds && selection.has_links_only_if_chosen();
    return !selection.at_least &&
           (std::isfinite(end_) ||
            job_.compiled.circuit.product_count() > threshold::products_worth_sampling ||
            (needs_paths && selection.costs.size() > threshold::choices_worth_sampling));
  }

  /// Gives a search one slice. This and the four below return whether the schedule has ended.
  bool give(const Search& search, double work, std::optional<Refusal>* declined = nullptr) {
    if (wants_sampled_start_ &&
        run_.limits.work() - start_ >= threshold::work_before_sampled_start) {
      wants_sampled_start_ = false;
      attempt([&] {
        const Selection& selection = *run_.space.selection();
        const Slice slice{run_.limits.seconds_left() / 4, threshold::sampled_start_share};
        offer_if_feasible(job_,
                          selection.marks(run_.space.sampler().best(selection.budget, slice).plan));
      });
    }
    const Refusable<Ending> ending = search(std::min(work, end_ - run_.limits.work()));
    if (declined == nullptr) {
      is_over_ = is_done(ending);
    } else if (!ending || is_done(ending)) {
      *declined = ending ? Refusal("it has no more to try") : ending.refusal();
    }
    return is_over_ || run_.incumbent.settled() || run_.limits.work() >= end_;
  }

  bool branch(double work) {
    if (!tree_) tree_ = sources_ ? *sources_ : *fit_branch_and_bound(run_);
    return give(tree_, work);
  }

  bool refine(double work) {
    std::optional<Refusal> declined;
    bool has_ended = false;
    const Stop stop = attempt([&] { has_ended = give(*fronts_, work, &declined); });
    if (stop == Stop::memory) declined = Refusal("its fronts do not fit in memory");
    if (declined) fronts_ = *declined;
    if (stop == Stop::none || (stop == Stop::memory && sources_)) return has_ended;
    if (stop == Stop::memory && branch(threshold::last_chance)) return true;
    throw LimitReached(stop);
  }

  bool meet_thresholds() {
    if (sources_ || std::ranges::none_of(job_.goal.rows, &is_uncertain)) return false;
    const Refusable<Search> search = fit_thresholds(run_);
    if (!search) return false;
    bool priced = !job_.compiled.network || fronts_;
    for (double slice = threshold::first_slice;; slice *= threshold::slice_growth) {
      if (give(*search, slice)) return true;
      if (fronts_ && slice > threshold::last_shared_slice) return false;
      if (fronts_ ? refine(slice) : branch(slice / (1 + threshold::likelier))) return true;
      if (slice > threshold::thresholds_slice_before_pricing && !std::exchange(priced, true) &&
          price_rows())
        return true;
    }
  }

  bool price_rows() {
    const Limits slice(run_.limits, unlimited, threshold::pricing_work);
    const Refusable<Stop> stop = refusable([&] {
      return attempt([&] {
        bound_by_pricing_rows(
            {job_.compiled, job_.goal, job_.context.within(slice), job_.incumbent});
      });
    });
    if (stop) run_.announce("fronts", "the program is a network");
    return run_.incumbent.settled();
  }

  Run& run_;
  SearchJob& job_;
  double start_;
  double end_;
  Refusable<Search> sources_;
  Refusable<Search> fronts_;
  Search tree_;
  bool wants_sampled_start_;
  bool is_over_ = false;
};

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
    const bool is_wide = may_sample(space_) && circuit_obstacle(space_);
    if (Schedule(run_, is_wide ? patience(run_) : unlimited).run() == Ending::paused)
      say_cut_short(run_);
    return Ending::done;
  }

  /// These two return whether the run is over.
  bool by_clusters() {
    const std::shared_ptr<ClusterSums> sums = preferred_clusters(space_);
    if (!sums) return false;
    const Refusable<Ending> ending = sums->search(run_, cluster_work(run_, *sums));
    has_cluster_plan_ = static_cast<bool>(ending);
    if (!ending || run_.incumbent.settled() || !circuit_obstacle(space_))
      return run_.incumbent.settled();
    if (!is_done(ending)) say_cut_short(run_);
    return true;
  }

  /// Laziness only pays on a threshold. Without one, each strategy needs its exact value.
  bool by_shortcut() {
    if (!run_.tuning().incremental.fallback || !picks_representation(space_) ||
        std::ranges::none_of(run_.problem().goal().rows, &is_uncertain) ||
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

Search search_circuit(Run& run) {
  return [&run](double work) -> Refusable<Ending> { return Schedule(run, work).run(); };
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
