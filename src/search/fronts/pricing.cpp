#include "search/fronts/pricing.hpp"

#include <algorithm>

#include "search/price.hpp"

namespace oddsmith::fronts {

// Any prices of at least 0 are sound, so they may come from narrow passes.
Pricing::Pricing(const Problem& real, Workers& workers, Standing& standing)
    : real_(real),
      standing_(standing),
      no_resources_(real.layout),
      priced_{real.network, real.objective, real.layout,    no_resources_,
              real.kernels, real.limits,    real.utilities, real.sieve},
      passes_(priced_, workers, standing) {
  const Ledger& ledger = real.ledger;
  std::vector<double> rates(ledger.resource_count());
  std::vector<Price> prices;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    prices.emplace_back(0.1 * real.objective.range() / real.layout.sites.size() /
                        ledger.mean_amount(i));
  }
  std::vector<double> best_rates = rates;
  double lowest = -Standing::none;
  for (int round = 0; round < (rates.size() == 1 ? 24 : 60); ++round) {
    set_rates(rates);
    const Choice choice = respond(round == 0);
    if (choice.optimistic_value < lowest) best_rates = rates;
    lowest = std::min(lowest, choice.optimistic_value);
    const std::vector<double> excess = ledger.excess(choice.options);
    for (std::size_t i = 0; i < rates.size(); ++i) {
      prices[i].adjust(excess[i]);
      rates[i] = prices[i].rate();
    }
  }
  set_rates(best_rates);
  best_value_ = respond(false).optimistic_value;
  tolls_ = ledger.tolls(real.layout, best_rates);
}

void Pricing::set_rates(const std::vector<double>& rates) {
  for (std::size_t site = 0; site < real_.utilities.size(); ++site) {
    for (std::size_t option = 0; option < real_.utilities[site].size(); ++option) {
      priced_.utilities[site][option] =
          real_.utilities[site][option] - real_.ledger.price(site, option, rates);
    }
  }
  priced_.utilities.back()[0] += real_.ledger.worth_of_caps(rates);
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
    if (standing_.settled()) return slack;
    best_value_ = std::max(best_value_, passes_.value_of(passes_.choice(passes_.relaxed())));
    slack = shrink * std::min(slack, 16 * absorbed);
    passes_.relax(layout.downward, slack, passes_.by_relaxed());
    if (standing_.settled()) return slack;
    if (passes_.skim(layout.upward, 8, passes_.by_relaxed())) {
      best_value_ = std::max(best_value_, passes_.choice(passes_.narrow()).optimistic_value);
    }
    const double gap = std::max(0.0, best_value_ - standing_.cutoff());
    if (absorbed <= passes_.least_slack() || standing_.bound() - best_value_ <= 0.5 * gap) {
      return std::clamp(0.3 * gap, slack, first_slack);
    }
    slack *= shrink;
  }
}

}  // namespace oddsmith::fronts
