#include "methods/fronts/passes.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace oddsmith::fronts {

Passes::Passes(const Problem& problem, Workers& workers, Incumbent& incumbent)
    : problem_(problem),
      layout_(problem.layout),
      incumbent_(incumbent),
      maker_(problem, workers),
      relaxed_(layout_.sides.size()),
      narrow_(layout_.sides.size()) {}

double Passes::least_slack() const { return incumbent_.margin() / (2.0 * layout_.sides.size()); }

FrontMaker::Report Passes::make(Fronts& fronts, Order order, const Guide& guide) {
  problem_.limits.check();
  const Side& side = layout_.sides[order.side];
  if (!side.site) {
    order.left = &fronts[side.left];
    order.right = &fronts[side.right];
  }
  if (guide.fronts != nullptr) order.opposite = &(*guide.fronts)[opposite(order.side)];
  order.cutoff = guide.optimistic ? incumbent_.cutoff() : Incumbent::none;
  order.tolls = guide.tolls;
  const FrontMaker::Report report = maker_.make(order, fronts[order.side]);
  incumbent_.count_nodes(report.joins);
  return report;
}

// A relaxed front overrates every strategy of its side. Scored against such a front of the opposite
// side, its best entry bounds them all.
double Passes::relax(std::span<const SideId> sides, double slack, const Guide& guide) {
  // The cost of lifting is an estimate, so the last passes, which must close the gap, give bonuses.
  const bool lifts = layout_.lifting && slack > 1000 * least_slack();
  double absorbed = 0;
  for (const SideId id : sides) {
    if (incumbent_.settled()) break;
    const FrontMaker::Report report =
        make(relaxed_, {.side = id, .slack = slack, .least_slack = least_slack(), .lifts = lifts},
             guide);
    absorbed = std::max(absorbed, report.largest_absorbed);
    const bool bounds = guide.optimistic || relaxed_[id].size() == 0;
    incumbent_.tighten(bounds ? report.top_score : incumbent_.bound());
  }
  return lifts && absorbed > 0 ? std::max(absorbed, 2 * least_slack()) : absorbed;
}

// A narrow front keeps only a few true entries, so its root is a strategy and no bound.
bool Passes::skim(std::span<const SideId> sides, std::size_t beam, const Guide& guide,
                  std::size_t tiers) {
  return std::ranges::all_of(sides, [&](SideId id) {
    make(narrow_, {.side = id, .beam = beam, .tiers = tiers}, guide);
    incumbent_.tighten(incumbent_.bound());  // For whoever watches.
    return narrow_[id].size() > 0;
  });
}

Choice Passes::choice(const Fronts& fronts) const {
  const Front& root = fronts[layout_.upward.back()];
  assert(root.size() > 0);
  Choice found{std::vector<std::uint32_t>(layout_.sites.size()),
               problem_.utilities.back()[0] + root.vectors[0]};
  std::vector<std::pair<SideId, std::uint32_t>> pending{{layout_.upward.back(), 0}};
  while (!pending.empty()) {
    const auto [id, entry] = pending.back();
    pending.pop_back();
    const Side& side = layout_.sides[id];
    const Front::Origin& origin = fronts[id].origins[entry];
    if (side.site) {
      found.options[*side.site] = origin.left;
    } else {
      pending.insert(pending.end(), {{side.left, origin.left}, {side.right, origin.right}});
    }
  }
  return found;
}

double Passes::value_of(const Choice& choice) { return maker_.bench().evaluate(choice.options); }

}  // namespace oddsmith::fronts
