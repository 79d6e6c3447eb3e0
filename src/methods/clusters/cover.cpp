#include "methods/clusters/cover.hpp"

#include <algorithm>

#include "methods/branching/relaxation.hpp"

namespace oddsmith::clusters {

Cover::Cover(const Seeding& seeding, Compiled unreached, const SearchContext& context)
    : compiled_(std::move(unreached)) {
  for (const Seeding::Seed& seed : seeding.seeds) {
    Coin& coin = compiled_.coins[seeding.network.links.size() + seed.vertex];
    coin.decisions.push_back(static_cast<std::uint32_t>(goal_.decision_count++));
    coin.odds.push_back(seed.fed);
  }
  for (Vertex vertex = 0; vertex < seeding.weights.size(); ++vertex) {
    goal_.objective.events.push_back({vertex, seeding.weights[vertex]});
  }
  sweeps_ = branching::last_pick_relaxation(compiled_, goal_, context);
}

void Cover::assess(std::span<const branching::Partial* const> partials,
                   std::span<branching::Assessment> out) {
  sweeps_->assess(partials, out);
  const double total = goal_.objective.ceiling();
  for (branching::Assessment& assessment : out) {
    assessment.base_known = false;
    branching::Cap& cap = assessment.estimates[0].caps[0];
    cap.constant = total - cap.constant;
    for (Weighted& slope : cap.slopes) slope.weight = -slope.weight;
  }
}

std::vector<branching::Cap> Cover::caps_at(std::vector<Strategy> strategies) {
  std::vector<const branching::Partial*> partials;
  for (Strategy& strategy : strategies) {
    std::ranges::replace(strategy, 0, branching::open);
    partials.push_back(&strategy);
  }
  std::vector<branching::Assessment> assessments(partials.size());
  assess(partials, assessments);
  std::vector<branching::Cap> caps;
  caps.reserve(assessments.size());
  for (branching::Assessment& assessment : assessments) {
    caps.push_back(std::move(assessment.estimates[0].caps[0]));
  }
  return caps;
}

}  // namespace oddsmith::clusters
