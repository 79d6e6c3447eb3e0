#include "methods/fronts/pricing.hpp"

#include <algorithm>

#include "methods/price.hpp"

namespace oddsmith::fronts {

// Any prices of at least 0 are sound, so they may come from narrow passes.
Pricing::Pricing(const Problem& real, Workers& workers, Incumbent& incumbent)
    : real_(real),
      incumbent_(incumbent),
      no_resources_(real.layout),
      priced_{real.network, real.objective, real.layout,    no_resources_,
              real.kernels, real.limits,    real.utilities, real.sieve},
      passes_(priced_, workers, incumbent) {
  const Capacities& capacities = real.capacities;
  std::vector<double> rates(capacities.resource_count());
  std::vector<Price> prices;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    prices.emplace_back(0.1 * real.objective.range() / real.layout.sites.size() /
                        capacities.mean_amount(i));
  }
  std::vector<double> best_rates = rates;
  double lowest = -Incumbent::none;
  for (int round = 0; round < (rates.size() == 1 ? 24 : 60); ++round) {
    set_rates(rates);
    const Choice choice = respond(round == 0);
    if (choice.optimistic_value < lowest) best_rates = rates;
    lowest = std::min(lowest, choice.optimistic_value);
    const std::vector<double> excess = capacities.excess(choice.options);
    for (std::size_t i = 0; i < rates.size(); ++i) {
      prices[i].adjust(excess[i]);
      rates[i] = prices[i].rate();
    }
  }
  set_rates(best_rates);
  best_value_ = respond(false).optimistic_value;
  tolls_ = capacities.tolls(real.layout, best_rates);
}

void Pricing::set_rates(const std::vector<double>& rates) {
  for (std::size_t site = 0; site < real_.utilities.size(); ++site) {
    for (std::size_t option = 0; option < real_.utilities[site].size(); ++option) {
      priced_.utilities[site][option] =
          real_.utilities[site][option] - real_.capacities.price(site, option, rates);
    }
  }
  priced_.utilities.back()[0] += real_.capacities.worth_of_caps(rates);
}

Choice Pricing::respond(bool first) {
  const Layout& layout = real_.layout;
  passes_.skim(layout.upward, 3, first ? Guide{} : passes_.by_narrow());
  passes_.skim(layout.downward, 3, passes_.by_narrow());
  passes_.skim(layout.upward, 3, passes_.by_narrow());
  return passes_.choice(passes_.narrow());
}

double Pricing::refine(const double first_slack, double shrink) {
  const Layout& layout = real_.layout;
  double slack = first_slack;
  for (bool first = true;; first = false) {
    const double absorbed =
        passes_.relax(layout.upward, slack, first ? passes_.by_narrow() : passes_.by_relaxed());
    if (incumbent_.settled()) return slack;
    best_value_ = std::max(best_value_, passes_.value_of(passes_.choice(passes_.relaxed())));
    slack = shrink * std::min(slack, 16 * absorbed);
    passes_.relax(layout.downward, slack, passes_.by_relaxed());
    if (incumbent_.settled()) return slack;
    if (passes_.skim(layout.upward, 8, passes_.by_relaxed())) {
      best_value_ = std::max(best_value_, passes_.choice(passes_.narrow()).optimistic_value);
    }
    const double gap = std::max(0.0, best_value_ - incumbent_.cutoff());
    if (absorbed <= passes_.least_slack() || incumbent_.bound() - best_value_ <= 0.5 * gap) {
      return std::clamp(0.3 * gap, slack, first_slack);
    }
    slack *= shrink;
  }
}

}  // namespace oddsmith::fronts
