#include "methods/clusters/seed_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <stdexcept>

#include "methods/branching/tree.hpp"
#include "methods/clusters/cover.hpp"
#include "support/memory.hpp"
#include "support/refusal.hpp"

namespace oddsmith::clusters {
namespace {

/// In pairs of states, of which some five million take a second.
constexpr std::size_t most_first_cover_pairs = 2'000'000;
constexpr std::size_t most_cover_pairs = 12'000'000;
constexpr std::size_t most_evaluation_pairs = 30'000'000;
/// Where a `network` circuit would be larger, the evaluation is not even tried.
constexpr double most_evaluation_estimate = 1.5e9;
/// Below this, a cover might as well leave nothing out.
constexpr double negligible = 1e-14;

/// A cover is a difference, so its rounding error is in proportion to the total weight. From this
/// share of that weight on, 2e-16 for each vertex and bond is at most 5e-10 of the value.
double least_share(const Network& network) {
  return std::max(1e-3, 4e-7 * static_cast<double>(network.size() + network.links.size()));
}

Goal budget_goal(const Seeding& seeding, double capacity) {
  Goal goal;
  goal.decision_count = seeding.seeds.size();
  for (Vertex vertex = 0; vertex < seeding.weights.size(); ++vertex) {
    goal.objective.events.push_back({vertex, seeding.weights[vertex]});
  }
  if (seeding.cost(Strategy(goal.decision_count, 1)) <= capacity) return goal;
  Row& row = goal.rows.emplace_back(Row{{}, -capacity});
  for (std::uint32_t seed = 0; seed < goal.decision_count; ++seed) {
    row.form.decisions.push_back({seed, -seeding.seeds[seed].cost});
  }
  return goal;
}

}  // namespace

Reach reach_of(const Seeding& seeding, const Strategy& strategy, std::uint64_t seed,
               const Limits& limits) {
  const Seeding chosen = seeding.after(strategy);
  Reach reach{0, std::vector<Odds>(chosen.fed.size())};
  if (std::ranges::any_of(chosen.fed, [](const Odds& fed) { return fed.on > 0; })) {
    const ClusterCompiler compiler(chosen.network, seed, limits);
    if (compiler.network_products() > most_evaluation_estimate)
      throw Refusal("the network is too wide for its sum over clusters");
    const ClusterPolynomial whole = compiler.build(0, most_evaluation_pairs, limits);
    reach.odds = reach_odds(chosen.network, chosen.fed, whole, limits);
  }
  for (Vertex vertex = 0; vertex < reach.odds.size(); ++vertex) {
    reach.value += chosen.weights[vertex] * static_cast<double>(reach.odds[vertex].on);
    reach.loss += chosen.weights[vertex] * static_cast<double>(reach.odds[vertex].off);
  }
  return reach;
}

/// The cover as the tree sees it: each whole strategy is closed, after an evaluation if need be.
class SeedSearch::Judge : public branching::Relaxation {
 public:
  Judge(SeedSearch& search, const Goal& goal, Incumbent& incumbent, const Limits& limits)
      : search_(search), goal_(goal), incumbent_(incumbent), limits_(limits) {}

  [[nodiscard]] std::size_t batch_size() const override { return search_.cover_->batch_size(); }
  [[nodiscard]] double work_in_vain() const { return work_in_vain_; }

  void assess(std::span<const branching::Partial* const> partials,
              std::span<branching::Assessment> out) override {
    search_.cover_->assess(partials, out);
    for (std::size_t i = 0; i < partials.size(); ++i) {
      const branching::Cap& cap = out[i].estimates[0].caps[0];
      if (!cap.slopes.empty()) continue;
      out[i].possible = false;
      const double cutoff = incumbent_.cutoff();
      if (cap.constant <= cutoff || !goal_.keeps_direct_rows(*partials[i])) continue;
      const double start = limits_.work();
      if (search_.offer(*partials[i], cap.constant, incumbent_, limits_) > cutoff) continue;
      work_in_vain_ += limits_.work() - start;
    }
  }

 private:
  SeedSearch& search_;
  const Goal& goal_;
  Incumbent& incumbent_;
  const Limits& limits_;
  double work_in_vain_ = 0;
};

SeedSearch::SeedSearch(const Seeding& seeding, const ClusterCompiler& compiler,
                       const SearchContext& context, const Coarseness& coarseness)
    : seeding_(seeding),
      compiler_(compiler),
      context_(context),
      coarseness_(coarseness),
      total_weight_(std::reduce(seeding.weights.begin(), seeding.weights.end())),
      next_least_(coarseness.first) {}

bool SeedSearch::refine(std::size_t most_pairs, const Limits& limits) {
  if (!next_least_ || most_pairs <= refused_pairs_) return false;
  const double least = *next_least_;
  const double start = limits.work();
  const double mean_weight = total_weight_ / static_cast<double>(seeding_.weights.size());
  try {
    within_memory([&] {
      const ClusterPolynomial polynomial = compiler_.build(least, most_pairs, limits);
      // The polynomial's own guesses are rough, so it keeps more than the cover needs.
      cover_ =
          std::make_unique<Cover>(seeding_,
                                  unreached_weight(seeding_.network, seeding_.fed, seeding_.weights,
                                                   polynomial, 10 * least * mean_weight, limits),
                                  context_);
    });
  } catch (const Refusal&) {
    refused_pairs_ = most_pairs;
    return false;
  } catch (const LimitReached& limit) {
    if (limit.reason() != Stop::memory) throw;
    next_least_.reset();
    return false;
  }
  cover_work_ = limits.work() - start;
  next_least_ = least > negligible ? least / coarseness_.step : 0;
  if (least == 0) next_least_.reset();
  return true;
}

double SeedSearch::offer(const Strategy& strategy, double rated, Incumbent& incumbent,
                         const Limits& limits) {
  if (incumbent.best() == strategy) return incumbent.value();
  Reach reach = reach_of(seeding_, strategy, context_.compile.seed, limits);
  const double value = reach.value;
  // The two come from different circuits, so each checks the other.
  if (!(value <= rated + 1e-9 * total_weight_)) {
    throw std::logic_error(fmt::format("seeds worth {} exceed their bound of {}", value, rated));
  }
  if (value > incumbent.cutoff()) {
    best_ = strategy;
    best_reach_ = std::move(reach);
    incumbent.offer(strategy, value);
  }
  return value;
}

void SeedSearch::begin(double capacity, Strategy start, Incumbent& incumbent,
                       const Limits& limits) {
  assert(seeding_.cost(start) <= capacity);
  const auto fits = [&](const Seeding::Seed& seed) { return seed.cost <= capacity; };
  if (std::ranges::none_of(seeding_.seeds, fits)) {
    return incumbent.tighten(offer(start, total_weight_, incumbent, limits));
  }
  const auto require_precision = [&](double value) {
    if (value < least_share(seeding_.network) * total_weight_)
      throw Refusal("too little of the weight is reached");
  };
  for (bool ready = cover_ != nullptr;; ready = false) {
    if (!ready && !refine(most_first_cover_pairs, limits)) {
      throw Refusal("large clusters are too likely for a bound");
    }
    const double rated = climb(*cover_, seeding_, capacity, start, limits);
    require_precision(rated);  // Saves the evaluation.
    const double value = offer(start, rated, incumbent, limits);
    if (rated - value <= coarseness_.looseness * value) break;
  }
  require_precision(incumbent.value());
}

// A coarse cover is quick to sweep but lets through strategies that are evaluated in vain. Once
// that waste outweighs the rest, a finer cover is built and the tree starts again.
void SeedSearch::finish(double capacity, Incumbent& incumbent, const Limits& limits) {
  const Goal goal = budget_goal(seeding_, capacity);
  for (bool over = incumbent.settled(); !over;) {
    const double start = limits.work();
    Judge judge(*this, goal, incumbent, limits);
    branching::Tree tree(goal, judge, limits, incumbent);
    const auto too_coarse = [&] {
      const double vain = judge.work_in_vain();
      return vain > coarseness_.patience * (cover_work_ + limits.work() - start - vain);
    };
    do {
      over = tree.run(1);
    } while (!over && !(too_coarse() && refine(most_cover_pairs, limits)));
  }
  drop_idle_seeds(limits);
}

void SeedSearch::drop_idle_seeds(const Limits& limits) {
  const double rounding = Resolution::finest / 4 * best_reach_.value;
  const double floor = best_reach_.value - rounding;
  for (std::uint32_t seed = 0; seed < best_.size(); ++seed) {
    if (best_[seed] == 0) continue;
    limits.check();
    Strategy rest = best_;
    rest[seed] = 0;
    if (branching::slope_of(cover_->caps_at({rest})[0].slopes, seed) >
        Resolution::usual * total_weight_)
      continue;
    Reach reach = reach_of(seeding_, rest, context_.compile.seed, limits);
    if (reach.value < floor || reach.loss > best_reach_.loss * (1 + 1e-12)) continue;
    best_ = std::move(rest);
    best_reach_ = std::move(reach);
  }
}

}  // namespace oddsmith::clusters
