#include "search/fronts/fronts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/fronts/front_maker.hpp"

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

/// The passes of one search.
class Refinement {
 public:
  Refinement(const Problem& problem, std::span<const Row> rows, std::size_t decision_count,
             const SearchContext& context, Standing& standing)
      : problem_(problem),
        layout_(problem.layout),
        rows_(rows),
        settings_(context.settings),
        standing_(standing),
        maker_(problem, context.workers),
        relaxed_(layout_.sides.size()),
        narrow_(layout_.sides.size()),
        strategy_(decision_count) {}

  void run() {
    double heaviest = 0;
    for (const Weighted& term : problem_.objective.events) {
      heaviest = std::max(heaviest, std::abs(term.weight));
    }
    double slack = settings_.first_slack * heaviest;
    if (narrow_pass(layout_.upward, 1, nullptr)) ascend();
    for (bool first = true; !standing_.settled(); first = false) {
      const double absorbed = relaxed_pass(layout_.upward, slack, first ? nullptr : &relaxed_);
      if (standing_.settled()) return;
      offer(relaxed_);
      // The bonuses of a whole pass were within the tolerance, so nothing more can be learnt.
      if (absorbed <= least_slack()) return;
      slack = settings_.shrink * std::min(slack, 16 * absorbed);
      relaxed_pass(layout_.downward, slack, &relaxed_);
      if (!standing_.settled()) narrow_pass(layout_.upward, settings_.beam, &relaxed_);
      slack *= settings_.shrink;
    }
  }

 private:
  using Fronts = std::vector<Front>;  // By side.

  /// A slack at which the bonuses of all joins together stay well within the tolerance.
  [[nodiscard]] double least_slack() const {
    if (!standing_.best()) return 0;
    return Standing::tolerance * std::abs(standing_.value()) / (2.0 * layout_.sides.size());
  }

  /// Entries are scored against `opposites`, if any, and pruned where those are optimistic.
  FrontMaker::Report make(Fronts& fronts, Order order, const Fronts* opposites) {
    problem_.limits.check();
    const Side& side = layout_.sides[order.side];
    if (!side.site) {
      order.left = &fronts[side.left];
      order.right = &fronts[side.right];
    }
    if (opposites != nullptr) order.opposite = &(*opposites)[opposite(order.side)];
    order.cutoff = opposites == &relaxed_ ? standing_.cutoff() : Standing::none;
    const FrontMaker::Report report = maker_.make(order, fronts[order.side]);
    standing_.count_nodes(report.joins);
    return report;
  }

  /// Remakes the optimistic fronts of `sides`. Returns the largest shortfall that was absorbed.
  double relaxed_pass(std::span<const SideId> sides, double slack, const Fronts* opposites) {
    double absorbed = 0;
    for (const SideId id : sides) {
      if (standing_.settled()) break;
      const FrontMaker::Report report =
          make(relaxed_, {.side = id, .slack = slack, .least_slack = least_slack()}, opposites);
      absorbed = std::max(absorbed, report.largest_absorbed);
      const bool bounds = opposites != nullptr || relaxed_[id].size() == 0;
      standing_.tighten(bounds ? report.top_score : standing_.bound());
    }
    return absorbed;
  }

  /// Keeps only the `beam` most promising entries of each tier. Returns false if none is left.
  bool narrow_pass(std::span<const SideId> sides, std::size_t beam, const Fronts* opposites) {
    if (settings_.beam == 0) return false;
    for (const SideId id : sides) {
      make(narrow_, {.side = id, .beam = beam}, opposites);
      if (narrow_[id].size() == 0) return false;
    }
    if (sides.back() == layout_.upward.back()) offer(narrow_);
    return true;
  }

  /// Lets the insides and the outsides answer each other until that gains nothing. On a small
  /// problem it would take longer than the passes that it shortens.
  void ascend() {
    if (layout_.sites.size() < 80 && layout_.circuit.product_count() < 100'000) return;
    double before = Standing::none;
    while (!standing_.settled() && standing_.value() > before) {
      before = standing_.cutoff();
      standing_.tighten(standing_.bound());
      if (!narrow_pass(layout_.downward, 2, &narrow_) || !narrow_pass(layout_.upward, 2, &narrow_))
        return;
    }
  }

  /// Offers the strategy at the root of a finished upward pass.
  void offer(const Fronts& fronts) {
    const Front& root = fronts[layout_.upward.back()];
    std::vector<std::pair<SideId, std::uint32_t>> pending{{layout_.upward.back(), 0}};
    while (!pending.empty()) {
      const auto [id, entry] = pending.back();
      pending.pop_back();
      const Side& side = layout_.sides[id];
      const Front::Origin& origin = fronts[id].origins[entry];
      if (!side.site) {
        pending.insert(pending.end(), {{side.left, origin.left}, {side.right, origin.right}});
        continue;
      }
      const std::vector<std::uint32_t>& decisions = layout_.sites[*side.site].decisions;
      for (std::size_t i = 0; i < decisions.size(); ++i)
        strategy_[decisions[i]] = origin.left >> i & 1U;
    }
    const double optimistic = problem_.objective.constant + root.vectors[0];
    // The ledger rounds weights that are no decimals, so the rows have the last word.
    const auto kept = [&](const Row& row) { return row.form.direct_value(strategy_) >= row.floor; };
    const double bonus = root.origins[0].bonus;
    const bool precise = bonus <= 100 * std::abs(optimistic - bonus);
    if (precise && std::ranges::all_of(rows_, kept)) standing_.offer(strategy_, optimistic - bonus);
    if (&fronts == &relaxed_) standing_.tighten(optimistic);
  }

  const Problem& problem_;
  const Layout& layout_;
  std::span<const Row> rows_;
  const SearchSettings& settings_;
  Standing& standing_;
  FrontMaker maker_;
  Fronts relaxed_;
  Fronts narrow_;
  Strategy strategy_;
};

}  // namespace

Search::Search(const Network& network, Form objective, const Goal& goal,
               const SearchContext& context)
    : network_(network),
      objective_(std::move(objective)),
      decision_count_(goal.decision_count),
      context_(context),
      layout_(make_layout(network, objective_, goal, context)) {}

void Search::run(std::span<const Row> rows, Standing& standing) const {
  const Ledger ledger(layout_, rows, decision_count_);
  if (!ledger.satisfiable()) return standing.tighten(Standing::none);
  const Problem problem{
      network_,
      objective_,
      layout_,
      ledger,
      kernels(context_.settings.vector),
      context_.limits,
      site_utilities(layout_, objective_, decision_count_),
      std::ranges::all_of(objective_.events, [](const Weighted& term) { return term.weight > 0; }),
      context_.settings.sieve};
  Refinement(problem, rows, decision_count_, context_, standing).run();
}

}  // namespace oddsmith::fronts
