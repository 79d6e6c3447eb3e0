#include "methods/fronts/fronts.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "methods/fronts/passes.hpp"
#include "methods/fronts/pricing.hpp"

namespace oddsmith::fronts {
namespace {

/// Each decision's weight goes to its first site, and the constant to the outside of the root.
std::vector<std::vector<double>> site_utilities(const Layout& layout, const Form& objective,
                                                std::size_t decision_count) {
  std::vector<double> unpaid(decision_count);
  for (const auto [decision, weight] : objective.decisions) unpaid[decision] = weight;
  std::vector<std::vector<double>> utilities;
  for (const Site& site : layout.sites) {
    std::vector<double>& by_option = utilities.emplace_back(1, 0.0);
    for (const std::uint32_t decision : site.decisions) {
      const double weight = std::exchange(unpaid[decision], 0);
      const std::size_t without = by_option.size();
      for (std::size_t i = 0; i < without; ++i) by_option.push_back(by_option[i] + weight);
    }
  }
  utilities.back()[0] = objective.constant;
  return utilities;
}

/// The order of the passes in one search.
class Refinement {
 public:
  Refinement(const Problem& problem, std::span<const Row> rows, std::size_t decision_count,
             const SearchContext& context, Incumbent& incumbent)
      : problem_(problem),
        layout_(problem.layout),
        rows_(rows),
        context_(context),
        settings_(context.settings),
        incumbent_(incumbent),
        passes_(problem, context.workers, incumbent),
        strategy_(decision_count) {}

  /// Each round halves the slack, and the last relaxed fronts of one direction prune those of the
  /// other, so the bound falls until it meets the incumbent.
  void run() {
    slack_ = settings_.first_slack * layout_.largest_weight;
    // Shortfalls grow with the number of states, and a first pass that absorbs nothing never ends.
    if (!layout_.lifting && std::ranges::any_of(layout_.sides, [](const Side& side) {
          return side.slots.size() > 160;
        }))
      slack_ *= 8;
    const bool priced = wants_prices();
    double absorbed = priced ? start_priced() : start_plain();
    while (!incumbent_.settled()) {
      const Choice choice = passes_.choice(passes_.relaxed());
      offer(choice);
      incumbent_.tighten(choice.optimistic_value);
      // The bonuses of a whole pass were within the tolerance, so nothing more can be learnt.
      if (absorbed <= passes_.least_slack()) return;
      slack_ = settings_.shrink * std::min(slack_, 16 * absorbed);
      passes_.relax(layout_.downward, slack_, passes_.by_relaxed());
      look_for_incumbent(settings_.beam, passes_.by_relaxed(), priced ? 64 : 0);
      slack_ *= settings_.shrink;
      absorbed = passes_.relax(layout_.upward, slack_, passes_.by_relaxed());
    }
  }

 private:
  /// Finding prices takes some seventy narrow passes, which only many tiers repay.
  [[nodiscard]] bool wants_prices() const {
    if (settings_.pricing != Usage::automatic) return settings_.pricing == Usage::on;
    const std::size_t sites = layout_.sites.size();
    return sites > 24 && problem_.capacities.most_tiers() > (sites < 75 ? 150 : 20);
  }

  /// These two find a first incumbent and make the first upward pass.
  double start_plain() {
    // On a small problem, letting the two sides answer each other takes longer than it saves.
    const bool large = layout_.sites.size() >= 80 || layout_.circuit.product_count() >= 100'000;
    bool gaining = look_for_incumbent(1, {}, 0) && large;
    while (gaining) {
      const double before = incumbent_.cutoff();
      gaining = passes_.skim(layout_.downward, 2, passes_.by_narrow()) &&
                look_for_incumbent(2, passes_.by_narrow(), 0) && incumbent_.value() > before;
    }
    return passes_.relax(layout_.upward, slack_, {});
  }

  double start_priced() {
    Pricing pricing(problem_, context_.workers, incumbent_);
    look_for_incumbent(2, pricing.estimate(), 24);
    slack_ = pricing.refine(slack_, settings_.shrink);
    look_for_incumbent(settings_.beam, pricing.bound(), 64);
    return passes_.relax(layout_.upward, slack_, pricing.bound());
  }

  bool look_for_incumbent(std::size_t beam, const Guide& guide, std::size_t tiers) {
    if (settings_.beam == 0 || incumbent_.settled() ||
        !passes_.skim(layout_.upward, beam, guide, tiers))
      return false;
    offer(passes_.choice(passes_.narrow()));
    return true;
  }

  void offer(const Choice& choice) {
    assert(choice.options.size() == layout_.sites.size());
    for (std::size_t site = 0; site < layout_.sites.size(); ++site) {
      const std::vector<std::uint32_t>& decisions = layout_.sites[site].decisions;
      for (std::size_t i = 0; i < decisions.size(); ++i)
        strategy_[decisions[i]] = choice.options[site] >> i & 1U;
    }
    // The capacities round weights that are no decimals, so the rows have the last word.
    const auto kept = [&](const Row& row) { return row.form.direct_value(strategy_) >= row.floor; };
    if (choice.optimistic_value > incumbent_.value() && std::ranges::all_of(rows_, kept))
      incumbent_.offer(strategy_, passes_.value_of(choice));
  }

  const Problem& problem_;
  const Layout& layout_;
  std::span<const Row> rows_;
  const SearchContext& context_;
  const SearchSettings& settings_;
  Incumbent& incumbent_;
  Passes passes_;
  Strategy strategy_;
  double slack_ = 0;
};

}  // namespace

Search::Search(const Network& network, Form objective, const Goal& goal,
               const SearchContext& context)
    : network_(network),
      objective_(std::move(objective)),
      decision_count_(goal.decision_count),
      context_(context),
      layout_(make_layout(network, objective_, goal, context)) {}

void Search::run(std::span<const Row> rows, Incumbent& incumbent) const {
  const Capacities capacities(layout_, rows, decision_count_);
  if (!capacities.satisfiable()) return incumbent.tighten(Incumbent::none);
  const Problem problem{network_,
                        objective_,
                        layout_,
                        capacities,
                        kernels(context_.settings.vector),
                        context_.limits,
                        site_utilities(layout_, objective_, decision_count_),
                        context_.settings.sieve,
                        context_.settings.grain * usual_parallel_work};
  Refinement(problem, rows, decision_count_, context_, incumbent).run();
}

}  // namespace oddsmith::fronts
