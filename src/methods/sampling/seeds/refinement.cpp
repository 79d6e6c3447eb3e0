#include "methods/sampling/refinement.hpp"

#include <cmath>

#include "methods/sampling/seeds/components.hpp"
#include "methods/sampling/seeds/pool_search.hpp"
#include "methods/sampling/seeds/scorer.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double draws_of_first_pool = 1024;
constexpr double steepest_growth = 12;
constexpr double most_draws = 2e9;
constexpr double most_set_bytes = 3e8;
/// A gap cannot tell a good plan from a fair one. So what a plan loses to chance should be no more
/// than this, where such a gap is asked for.
constexpr double regret_for(double gap) { return gap * (0.06 + 0.3 * gap); }
/// It falls about with this power of the number of samples.
constexpr double regret_power = 0.7;
/// Of the work, if whole worlds are to have the last word on the plan.
constexpr double share_of_worlds = 0.35;
/// They are so cheap that they get this many times the samples.
constexpr double eagerness_for_worlds = 12;

class SeedRefinement final : public Refinement {
 public:
  SeedRefinement(const Selection& selection, std::uint64_t seed, const Limits& limits)
      : Refinement(selection, seed),
        sampler_(selection, limits),
        components_(total_ > 0 ? Components::of(selection) : std::nullopt) {}

  bool refine(const Goal& goal, const Context& context) override {
    bool can_go_on = false;
    const Stop stop = attempt([&] { can_go_on = work_towards(goal, context); });
    if (stop == Stop::none) return can_go_on;
    if (std::exchange(is_started_, false)) take_news(goal);
    throw LimitReached(stop);
  }

  /// Where sets are few, a seed that meets none of them is still worth having.
  Plan plan(const Context& /*context*/) override {
    const bool is_sparse = !search_ || draws() < 10 * static_cast<double>(costs_.size());
    const Plan& best = worlds_ > 0 && worlds_ > pool_in_worlds() ? rival_ : plan_;
    return is_sparse && sampler_.sampled_mass() > 0 ? filled(best) : best;
  }

  Plan greedy(double budget, const Context& context) override {
    SetPool::Recipe recipe = next_recipe(search_ ? draws() : 64 * draws_of_first_pool);
    const double work = search_ ? search_->pool().work : 0;
    if (work > context.work / 4) recipe = next_recipe(draws() * context.work / 4 / work);
    recipe.is_closed.assign(selection_.costs.size(), 0);
    SetPool pool(selection_, sampler_, std::move(recipe), {}, streams_.next(), context);
    return PoolSearch(selection_, std::move(pool)).greedy(budget, context.limits);
  }

  Score score(const Plan& plan, const Precision& precision, double risk, std::uint64_t stream,
              const Context& context) override {
    return score_seeds(selection_, sampler_, plan, precision, risk, stream, context);
  }

 private:
  void begin(bool /*has_new_costs*/) override {
    shares_.clear();
    worlds_ = 0;
    is_one_of_many_ = search_ != nullptr;
    plan_ = filled(plan_);
  }

  [[nodiscard]] double draws() const { return static_cast<double>(search_->pool().recipe.draws); }

  /// With what the rest of the budget buys of the choices that promise the most.
  [[nodiscard]] Plan filled(Plan plan) const {
    if (!selection_.prices.empty()) return plan;
    const Strategy made = selection_.marks(plan);
    const double left = budget_ - selection_.cost(plan);
    std::vector<double> promise(made.size());
    Plan others;
    for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
      promise[choice] = sampler_.promise()[choice];
      if (made[choice] == 0 && promise[choice] > 0 && affords(left, costs_[choice]))
        others.push_back(choice);
    }
    others = best_by_yield(promise, costs_, std::move(others), 2 * left, 0);
    plan.insert(plan.end(), others.begin(), others.end());
    return selection_.first_that_fit(plan, budget_);
  }

  /// So many whole worlds tell as much about a plan as the pool does.
  [[nodiscard]] double pool_in_worlds() const {
    const auto targets = static_cast<double>(selection_.groups[0].targets.size());
    const SetPool& pool = search_->pool();
    return pool.growth.worlds_a_round(pool.recipe.thinning) * total_ / targets / pool.quantum();
  }

  [[nodiscard]] bool prefers_worlds() const {
    return components_ && draws() > 0 &&
           1.5 * pool_in_worlds() * components_->work_a_world() < search_->pool().work;
  }

  /// How many times the samples would bring the plan's regret down to what is aimed for.
  [[nodiscard]] double growth_for_plan(const Goal& goal) const {
    if (bound_ < goal.too_little || value_ - 2 * error() > goal.enough) return 0;
    const double aim = bound_ * regret_for(goal.distance(bound_) / (bound_ + 1e-300));
    return std::pow((overfit_ + 1e-9 * bound_) / (aim + 1e-300), 1 / regret_power);
  }

  bool work_towards(const Goal& goal, const Context& context) {
    const Allowance allowance(context);
    const double start = context.limits.work();
    const auto rest = [&] { return context.with(allowance.left(context.limits.work() - start)); };
    if (!search_) draw(draws_of_first_pool, false, context);
    for (;;) {
      if (!std::exchange(is_started_, true)) search(goal, rest());
      take_news(goal);
      const bool is_close = is_met(goal, error());
      const bool plan_is_good = prefers_worlds() || growth_for_plan(goal) <= 1;
      // Trees grow with the pool, so they start on the coarsest that will do.
      const bool branches_first =
          plan_is_good && error() + overfit_ <= std::min(0.45 * goal.distance(bound_), loose());
      if (!is_close && branches_first && branch(goal, rest())) continue;
      if (needs_next_pool(goal, is_close, rest())) continue;
      if (!is_close && !branches_first && branch(goal, rest())) continue;
      try_worlds(goal, rest());
      return is_close;
    }
  }

  /// What only branching can take off the bound.
  [[nodiscard]] double loose() const {
    return search_->bound() - search_->guessed() - search_->rating();
  }

  bool branch(const Goal& goal, const Context& context) {
    const double distance = goal.distance(bound_);
    const double excess = search_->pool().excess(risk_ * pool_risk_);
    return loose() > 0.1 * distance &&
           search_->branch(value_ + 0.85 * distance - 0.7 * error() - excess,
                           context.with((prefers_worlds() ? 0.9 : 1) * context.work));
  }

  bool needs_next_pool(const Goal& goal, bool is_close, const Context& context) {
    const double error = this->error();
    const double tolerable = tolerable_error(goal.distance(bound_), loose());
    const bool is_blind = !is_close && search_->guessed() > std::max(0.3 * tolerable, 0.5 * error);
    const bool is_owed = !is_close && value_ - 2 * error < goal.guarantee * bound_ &&
                         error > 0.03 * bound_ && draws() < most_draws_to_guarantee(selection_);
    const double wanted = std::max({is_close ? 0 : std::pow((error + overfit_) / tolerable, 2),
                                    prefers_worlds() ? 0 : growth_for_plan(goal)});
    const bool is_noisy = wanted > 1 || is_owed;
    return (is_noisy || is_blind) &&
           draw_next(is_noisy ? std::max(2.0, wanted) : 1, is_blind, is_owed,
                     context.with((prefers_worlds() ? 1 - share_of_worlds : 1) * context.work));
  }

  void try_worlds(const Goal& goal, const Context& context) {
    if (!components_ || !prefers_worlds()) return;
    const double spent = search_->pool().work + search_work_;
    const double aimed = eagerness_for_worlds * growth_for_plan(goal) * pool_in_worlds() *
                         components_->work_a_world();
    const double least = aimed > 0 && goal.distance(bound_) <= 0.02 * bound_ ? 4 * spent : 0;
    const double work =
        std::min({std::clamp(aimed, least, 8 * spent), 0.7 * context.work, context.usual / 2});
    const double worlds = std::min(work / components_->work_a_world(), 1e6);
    const bool is_news = std::exchange(tried_, plan_) != plan_;
    if (worlds < std::max({8.0, (is_news ? 0.5 : 2) * worlds_, 1.5 * pool_in_worlds()})) return;
    rival_ = components_->improve(worlds_ > 0 ? std::vector{plan_, rival_} : std::vector(1, plan_),
                                  search_->pool().sentinels, budget_,
                                  static_cast<std::uint64_t>(worlds), streams_.next(), context);
    worlds_ = worlds;
  }

  void search(const Goal& goal, const Context& context) {
    const double start = context.limits.work();
    const double coarseness = search_->pool().excess(risk_ * pool_risk_) / (bound_ + 1e-300);
    const double tolerance = std::max(
        {0.02 * std::min(1.0, goal.distance(bound_) / (bound_ + 1e-300)), 0.1 * coarseness, 1e-6});
    search_->start(budget_, plan_, shares_, tolerance, context.with(context.work / 2));
    search_work_ = context.limits.work() - start;
    // A pool overrates its own plan, by a part of what that gains on the last pool's.
    const double lead = std::max(0.0, search_->value() - search_->first_value());
    if (std::exchange(is_fresh_, false)) overfit_ = lead / (1 + std::pow(growth_, regret_power));
  }

  /// Of the bound.
  [[nodiscard]] double error() const {
    return std::max(
        0.0, search_->rating() - search_->value() + search_->pool().excess(risk_ * pool_risk_));
  }

  void take_news(const Goal& goal) {
    if (std::isfinite(search_->value())) {
      value_ = std::max(0.0, search_->value() - overfit_);
      plan_ = search_->plan();
      shares_ = search_->shares();
    }
    bound_ = std::min(bound_, search_->bound() + search_->pool().excess(risk_ * pool_risk_));
    if (goal.report && value_ > 0) goal.report(0, std::max(0.0, value_ - 2 * error()), bound_);
  }

  /// Aims at `wanted` times the draws. Returns false if no pool that is worth having fits.
  bool draw_next(double wanted, bool is_blind, bool is_owed, const Context& context) {
    const SetPool& pool = search_->pool();
    if (pool.recipe.draws == 0) return false;
    const double each =
        pool.growth.work_a_draw(pool.growth.thinning(draws() * std::min(wanted, 8.0)));
    const double work = draws() * each * (1 + std::min(3.0, 0.7 * search_work_ / pool.work));
    const double room = most_set_bytes / (static_cast<double>(pool.bytes) + 1);
    const double most =
        std::min({is_owed ? std::max(4.0, 0.8 * context.work / work) : 0.8 * context.work / work,
                  room * pool.work / (draws() * each), most_draws / draws()});
    if (most < (is_blind ? 0.5 : 1.8)) return false;
    const double growth = std::min(1.15 * wanted, most);
    const bool is_last = growth <= steepest_growth;
    draw(draws() * (is_last ? growth : std::min(steepest_growth, growth / 5)), is_last && !is_blind,
         context);
    return true;
  }

  [[nodiscard]] SetPool::Recipe next_recipe(double count) const {
    const Growth growth = search_ ? search_->pool().growth : Growth();
    return {sampler_.sampled_mass() > 0 ? static_cast<std::uint64_t>(std::max(16.0, count)) : 0,
            growth.thinning(count),
            {}};
  }

  // Nothing that the bound depends on may be settled after a look at the pool's sets.
  void draw(double count, bool is_last, const Context& context) {
    SetPool::Recipe recipe = next_recipe(count);
    recipe.is_closed.resize(costs_.size());
    const double risk = risks_.take(is_last);
    if (search_) {
      const SetPool& pool = search_->pool();
      const double rarity = -std::log(risk_ * risk);
      recipe.missed = pool.growth.mean();
      const double variance = std::max(pool.growth.variance(recipe.thinning), 1 / draws());
      const double bet = std::sqrt(2 * rarity / (count * variance));
      recipe.tilt = std::min(10.0, bet / std::max(0.1, 1 - bet * recipe.missed));
      recipe.is_closed = search_->poor_choices(context.limits);
      // What is poor for one budget of a curve may be needed for the next.
      for (std::size_t choice = 0; choice < costs_.size() && is_one_of_many_; ++choice)
        recipe.is_closed[choice] &= pool.recipe.is_closed[choice];
    }
    SetPool pool(selection_, sampler_, std::move(recipe), plan_, streams_.next(), context);
    growth_ = search_ ? count / draws() : 0;
    const double work = pool.work;
    search_ = std::make_unique<PoolSearch>(selection_, std::move(pool));
    pool_risk_ = risk;
    is_started_ = false;
    is_fresh_ = true;
    context.limits.spend(work);
  }

  ReverseSampler sampler_;
  std::optional<Components> components_;
  Plan rival_;  // From so many whole worlds.
  double worlds_ = 0;
  Plan tried_;  // That they last started from.
  std::unique_ptr<PoolSearch> search_;
  double pool_risk_ = 0;
  double growth_ = 0;  // From the pool before.
  bool is_fresh_ = false;
  bool is_one_of_many_ = false;
  double search_work_ = 0;
  double overfit_ = 0;
  std::vector<float> shares_;
};

}  // namespace

std::unique_ptr<Refinement> seed_refinement(const Selection& selection, std::uint64_t seed,
                                            const Context& context) {
  return std::make_unique<SeedRefinement>(selection, seed, context.limits);
}

}  // namespace oddsmith::sampling
