#include "compile/chances.hpp"
#include "compile/network/sites.hpp"
#include "methods/fronts/fronts.hpp"
#include "solve/auto/portfolio.hpp"
#include "solve/auto/thresholds.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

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
        elimination_(job_.compiled.network || run.problem().model().network
                         ? Refusal("networks have better methods")
                         : fit_elimination(run)),
        samples_(may_sample_beside(run)),
        wants_sampled_start_(is_worth_sampling()) {
    const bool has_requirements = !fronts::has_one_uncertain_sum(job_.goal);
    if (!sources_ && (job_.compiled.has_fed_ends || seldom_fails(has_requirements)))
      sources_ = fit_edges(run);
  }

  Ending run() {
    const double seconds = run_.limits.seconds_left();
    run_.announce(job_.compiled.shape == Shape::coverage && sources_ ? "sources"
                  : sources_                                         ? "edges"
                                                                     : "branch-and-bound");
    if (samples_) {
      run_.until_pause.allow(threshold::exact_share * seconds);
      sample_first();
    }
    const Stop stop = attempt([&] { search(); });
    run_.until_pause.allow(unlimited);
    const bool is_open = !is_over_ && !run_.incumbent.settled();
    if (samples_ && is_open && (stop == Stop::none || stop == Stop::memory)) {
      sample(std::isfinite(seconds) ? unlimited : threshold::work_to_sample_last, 0.97);
      if (stop == Stop::none && std::isfinite(seconds)) search();
    }
    if (stop != Stop::none) throw LimitReached(stop);
    if (is_open && run_.limits.seconds_left() == 0) throw LimitReached(Stop::time);
    return is_over_ || run_.incumbent.settled() ? Ending::done : Ending::paused;
  }

 private:
  void search() {
    const auto products = static_cast<double>(job_.compiled.circuit.product_count());
    const bool one_sum = fronts::has_one_uncertain_sum(job_.goal);
    const std::optional<Network>& network = job_.compiled.network;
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
    if (fronts_ && sources_ && network &&
        products <
            threshold::products_a_link_of_a_tree * static_cast<double>(network->links.size()) &&
        has_few_tiers(*network) &&
        (branch(threshold::work_for_sources_on_a_tree) || refine(unlimited)))
      return;
    for (double slice = threshold::first_slice; fronts_ || elimination_;
         slice *= threshold::slice_growth) {
      if (branch(sources_ ? slice * threshold::likelier : slice / threshold::likelier) ||
          (fronts_ && refine(slice)) || (elimination_ && eliminate(slice)))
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

  [[nodiscard]] bool seldom_fails(bool at_any_size) const {
    const std::optional<Network>& network = job_.compiled.network;
    if (!network || (!at_any_size &&
                     job_.compiled.circuit.product_count() < threshold::products_worth_sweeping))
      return false;
    Probability excess = 0;
    for (const Coin& coin : job_.compiled.coins) {
      const Odds& odds = coin.odds.front();
      if (!coin.decisions.empty())
        excess += (network->counts_unfed ? odds.on : odds.off) - threshold::seldom;
    }
    return excess < 0;
  }

  void sample_first() {
    const std::size_t products = job_.compiled.circuit.product_count();
    // Seeds are mostly proved sooner than they are sampled.
    const bool waits = run_.space.selection()->chooses_seeds && !run_.gap;
    if (products < threshold::products_to_sample_first || waits) return;
    wants_sampled_start_ = false;
    run_.announce("sampling");
    sample(run_.gap.value_or(0) >= threshold::gap_of_samples
               ? threshold::work_to_sample_for_a_gap
               : std::min(threshold::most_work_to_sample_first,
                          threshold::sampling_work_a_product * static_cast<double>(products)),
           1 - threshold::exact_share);
    const Incumbent& now = run_.incumbent;
    run_.pause_above = std::lerp(now.value(), now.bound(), threshold::lead_to_go_on);
  }

  /// The circuit evaluates the plan, and the baseline that turns a bound on the gain into one on
  /// the objective. `share` is of the time left.
  void sample(double work, double share) {
    const Selection& selection = *run_.space.selection();
    const sampling::Answer found = sampled_search(run_, work, share);
    offer_if_feasible(job_, selection.marks(found.plan));
    if (std::isfinite(found.bound))
      return run_.incumbent.tighten_statistically(bound_on_objective(run_, found.bound));
    const Strategy nothing = selection.marks({});
    const double baseline = job_.goal.objective.value(
        nothing, as_doubles(event_chances(job_.compiled, nothing).value()));
    run_.incumbent.tighten_statistically(baseline + found.gain_bound +
                                         Resolution::usual * selection.total_weight());
  }

  bool is_worth_sampling() {
    if (!may_sample_beside(run_)) return false;
    const Selection& selection = *run_.space.selection();
    const bool needs_paths = !selection.chooses_seeds && selection.has_links_only_if_chosen();
    return (std::isfinite(end_) ||
            job_.compiled.circuit.product_count() > threshold::products_worth_sampling ||
            (needs_paths && selection.costs.size() > threshold::choices_worth_sampling));
  }

  /// Gives a search one slice. This and the five below return whether the schedule has ended.
  bool give(const Search& search, double work, std::optional<Refusal>* declined = nullptr) {
    if (wants_sampled_start_ &&
        run_.limits.work() - start_ >= threshold::work_before_sampled_start) {
      wants_sampled_start_ = false;
      sample(2 * threshold::work_before_sampled_start, 0.25);
    }
    const Refusable<Ending> ending = search(std::min(work, end_ - run_.limits.work()));
    if (declined == nullptr) {
      is_over_ = is_done(ending);
    } else if (!ending || is_done(ending)) {
      *declined = ending ? Refusal("it has no more to try") : ending.refusal();
    }
    return is_over_ || run_.incumbent.settled() || run_.limits.work() >= end_ || run_.must_pause();
  }

  bool branch(double work) {
    if (!tree_) tree_ = sources_ ? *sources_ : *fit_branch_and_bound(run_);
    if (!sources_) return give(tree_, work);
    // The circuit for raising edges may turn out too large.
    std::optional<Refusal> declined;
    const bool has_ended = give(
        [&](double slice) {
          Refusable<Ending> ending = tree_(slice);
          if (!ending) declined = ending.refusal();
          return ending;
        },
        work);
    if (!declined) return has_ended;
    sources_ = *declined;
    tree_ = {};
    return branch(work);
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

  bool eliminate(double work) {
    std::optional<Refusal> declined;
    bool has_ended = false;
    const Stop stop = attempt([&] { has_ended = give(*elimination_, work, &declined); });
    if (stop == Stop::memory) declined = Refusal("its tables do not fit in memory");
    if (declined) elimination_ = *declined;
    if (stop != Stop::none && stop != Stop::memory) throw LimitReached(stop);
    return has_ended;
  }

  bool meet_thresholds() {
    if (sources_ || std::ranges::none_of(job_.goal.rows, &Row::is_uncertain)) return false;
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
  Refusable<Search> sources_;  // Or that for edges, which has the same bound.
  Refusable<Search> fronts_;
  Refusable<Search> elimination_;
  Search tree_;
  bool samples_;
  bool wants_sampled_start_;
  bool is_over_ = false;
};

}  // namespace

Search search_circuit(Run& run) {
  return [&run](double work) -> Refusable<Ending> { return Schedule(run, work).run(); };
}

}  // namespace oddsmith
