#include "methods/sampling/edges/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/sampling/edges/scorer.hpp"
#include "methods/sampling/edges/shortlist.hpp"
#include "methods/sampling/edges/world_search.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double first_pool_work = 3e5;
constexpr double pool_growth = 5;
constexpr double most_pool_bytes = 3e8;
constexpr double drawing_share = 0.35;  // Of the work that is left, for one pool.
/// Of the usual work.
constexpr double greedy_share = 0.05;
constexpr double rival_share = 0.5;
/// A second search for a plan comes if guesses are still much of the bound after so much work.
constexpr double work_before_rival = 1e8;
constexpr std::size_t most_links_for_rival = 200'000;

}  // namespace

EdgeRefinement::EdgeRefinement(const Selection& selection, std::uint64_t seed,
                               const Context& context)
    : Refinement(selection, seed),
      routes_(total_ > 0 ? Routes::of(selection, context.limits) : std::nullopt),
      expedition_(routes_ ? std::make_unique<Expedition>(*routes_, context.workers.count())
                          : nullptr),
      needs_paths_(selection.has_links_only_if_chosen()) {}

void EdgeRefinement::begin(bool has_new_costs) {
  if (has_new_costs) {
    all_costs_ = std::accumulate(costs_.begin(), costs_.end(), 0.0);
    search_.reset();
  }
  shares_.clear();
  rival_.reset();
}

bool EdgeRefinement::refine(const Goal& goal, const Context& context) {
  bool can_go_on = false;
  const Stop stop = attempt([&] { can_go_on = work_towards(goal, context); });
  if (stop == Stop::none && !can_go_on && search_ && is_started_ && is_blind())
    plan_ = search_->filled(selection_, std::move(plan_), budget_);
  if (stop == Stop::none) return can_go_on;
  if (std::exchange(is_started_, false)) take_news(goal);
  if (search_) plan_ = search_->filled(selection_, std::move(plan_), budget_);
  throw LimitReached(stop);
}

bool EdgeRefinement::work_towards(const Goal& goal, const Context& context) {
  const Allowance allowance(context);
  const double start = context.limits.work();
  const auto spent = [&] { return context.limits.work() - start; };
  const auto share = [&](double part) { return context.with(part * allowance.left(spent())); };
  if (needs_paths_ || expedition_ == nullptr) find_rival(share(0.6));
  if (expedition_ == nullptr) return false;
  if (expedition_->weight() == 0 || !expedition_->routes().has_repairs) {
    bound_ = 0;
    return false;
  }
  if (!search_) draw(expedition_->weight() / 16, 1, false, context.with(first_pool_work));
  for (;;) {
    const double tolerance =
        std::max({0.05 * std::min(1.0, goal.distance(bound_) / (bound_ + 1e-300)),
                  0.15 * (search_->pool().inflation - 1), 1e-6});
    if (!std::exchange(is_started_, true))
      search_->start(budget_, plan_, shares_, tolerance,
                     context.with(std::max(1e6, share(0.5).work)));
    take_news(goal);
    if (is_met(goal, error())) return true;
    const double distance = goal.distance(bound_);
    if (share(1).work <= 0) return false;
    const bool is_stuck = spent() > std::min(context.work / 10, work_before_rival) && is_blind() &&
                          selection_.network->links.size() < most_links_for_rival;
    if (is_stuck || search_->pool().too_wide > 0.1 * bound_) find_rival(share(0.5));
    // What only branching can take off the bound.
    const double loose = search_->bound() - search_->guessed() - value_ - inflation_of_plan();
    if (needs_next_pool(distance, loose, share(1))) continue;
    if (loose <= 0.1 * distance || !search_->branch(tolerance, share(1))) return false;
  }
}

// A new pool is worth its work while chance or guesses are a good part of the gap.
bool EdgeRefinement::needs_next_pool(double distance, double loose, const Context& context) {
  const double guessed = search_->guessed();
  const double tolerable = tolerable_error(distance, loose);
  const std::size_t columns = open_.size();
  if (guessed > 0.02 * tolerable) {
    const double picks = static_cast<double>(selection_.costs.size()) *
                         (all_costs_ > budget_ ? budget_ / all_costs_ : 1);
    open(search_->wanted(static_cast<std::size_t>(20 + 2 * picks) + columns / 2));
  }
  const bool has_new_columns =
      columns > search_->pool().columns || (open_.size() > columns && guessed > 0.3 * tolerable);
  const bool is_noisy = search_->pool().effort.doubt > 0 &&
                        (error() > tolerable || (guessed > tolerable && !has_new_columns));
  const double wanted = is_noisy ? std::max(0.85 * tolerable, guessed / 10) : unlimited;
  if ((is_noisy || has_new_columns) &&
      draw_next(std::min(error(), wanted), has_new_columns, context))
    return true;
  open_.resize(columns);
  return false;
}

/// Returns false if no pool that is worth having fits into the work or the memory.
bool EdgeRefinement::draw_next(double error, bool has_new_columns, const Context& context) {
  const Pool& pool = search_->pool();
  const double sampled = search_->fed().sampled + 3 * pool.quantum;
  const double rarity = risks_.rarity_of_last(risk_);
  const auto bytes = static_cast<double>(pool.bytes + 1);
  // Searching a pool takes longer than drawing it where many worlds are kept.
  const double searching = 1 + std::min(4.0, 20 * bytes / pool.effort.work);
  const double most = std::min(drawing_share * context.work / searching,
                               pool.effort.work * most_pool_bytes / bytes);
  const double step = std::max(first_pool_work, pool_growth * pool.effort.work);
  const double work = std::min(most, step);
  // New columns are worth a pool that is no finer, even if it takes most of what is left.
  if (has_new_columns ? pool.effort.work * searching > 0.8 * context.work || bytes > most_pool_bytes
                      : work < 1.8 * pool.effort.work)
    return false;
  const double affordable = affordable_quantum(pool.quantum, pool.effort, work);
  const double wanted = std::min(quantum_for(error, std::min(sampled, pool.effort.doubt), rarity),
                                 has_new_columns ? pool.quantum : pool.quantum / 1.5);
  const double quantum = pool.effort.doubt > 0 ? std::max(affordable, wanted) : pool.quantum;
  if (quantum >= pool.quantum && !has_new_columns) return false;
  const bool is_last = (wanted >= affordable || most <= step) && search_->guessed() < 2 * error;
  // This tilt is the best if the sampled part of the gain shrinks a little, as it tends to.
  const double tilt = std::sqrt(2 * quantum * rarity / (0.7 * sampled));
  draw(quantum, std::clamp(tilt, 1e-9, 1.0), is_last, context.with(work));
  return true;
}

// Nothing that the bound depends on may be settled after a look at the pool's worlds.
void EdgeRefinement::draw(double quantum, double tilt, bool is_last, const Context& context) {
  Pool pool(selection_, *expedition_, {open_, quantum, tilt / -std::expm1(-tilt)}, streams_.next(),
            context);
  const double work = pool.effort.work;
  search_ = std::make_unique<CutSearch>(std::move(pool), streams_.next(), context);
  tilt_ = tilt;
  pool_risk_ = risks_.take(is_last);
  is_started_ = false;
  context.limits.spend(work);
}

double EdgeRefinement::inflation_of_plan() const {
  return (search_->pool().inflation - 1) * search_->fed().sampled;
}

/// What Chernoff's inequality adds to the inflated mass. No more than the doubt can be missing.
double EdgeRefinement::excess() const {
  const Pool& pool = search_->pool();
  return std::min(pool.effort.doubt,
                  pool.quantum * std::log(risk_ * pool_risk_) / std::expm1(-tilt_));
}

/// Whether guesses are much of the pool's bound.
bool EdgeRefinement::is_blind() const {
  return search_->guessed() + search_->pool().too_wide > 0.2 * search_->bound();
}

void EdgeRefinement::take_news(const Goal& goal) {
  value_ = search_->value();
  if (value_ > 0) plan_ = search_->plan();
  bound_ = std::min(bound_, search_->bound() + excess());
  const double within_reach = total_ - expedition_->routes().out_of_reach;
  const Mass& unfed = search_->pool().unfed;
  certain_bound_ =
      std::min(certain_bound_, within_reach - unfed.exact + search_->bound() + 1e-11 * total_);
  // The pool overrates its own plan, and the plan's interval will have a width too.
  if (goal.report)
    goal.report(within_reach - unfed.total(), std::max(0.0, value_ - 2 * error()), bound_);
}

void EdgeRefinement::open(const Plan& choices) {
  const Strategy is_open = selection_.marks(open_);
  std::ranges::copy_if(choices, std::back_inserter(open_),
                       [&](std::uint32_t choice) { return is_open[choice] == 0; });
}

void EdgeRefinement::find_rival(const Context& context) {
  if (rival_) return;
  search_shortlist(selection_, expedition_.get(), budget_, streams_.next(),
                   context.aside(rival_share), rival_.emplace());
  open(plan_ = *rival_);
}

// A coarse pool overrates the plan that it picks, so then whole worlds have the last word.
Plan EdgeRefinement::plan(const Context& context) {
  if (!rival_ || rival_->empty() || (is_started_ && !is_blind() && error() < 0.02 * value_))
    return plan_;
  const Grace grace(context.limits, 0.1);
  const double work = std::min(context.aside(greedy_share).work, grace.is_late() ? 5e7 : unlimited);
  const bool is_better =
      plan_ != *rival_ && simulates_better(selection_, plan_, *rival_, streams_.next(),
                                           context.within(grace.limits()).with(work));
  return is_better ? plan_ : *rival_;
}

Plan EdgeRefinement::greedy(double budget, const Context& context) {
  if (search_ && costs_ == selection_.costs && !needs_paths_ && !is_blind())
    return search_->greedy(budget, context.limits);
  Plan plan;
  search_worlds(selection_, budget, streams_.next(), context.aside(greedy_share), plan);
  return plan;
}

Score EdgeRefinement::score(const Plan& plan, const Precision& precision, double risk,
                            std::uint64_t stream, const Context& context) {
  return score_plan(selection_, expedition_.get(), plan, precision, risk, stream, context);
}

std::unique_ptr<Refinement> edge_refinement(const Selection& selection, std::uint64_t seed,
                                            const Context& context) {
  return std::make_unique<EdgeRefinement>(selection, seed, context);
}

}  // namespace oddsmith::sampling
