#include "methods/sampling/edges/shortlist.hpp"

#include "methods/sampling/edges/cut_search.hpp"
#include "methods/sampling/edges/scorer.hpp"
#include "methods/sampling/edges/world_search.hpp"
#include "methods/sampling/simulation.hpp"
#include "support/repeats.hpp"

namespace oddsmith::sampling {
namespace {

// Shares of the work.
constexpr double building_share = 0.4;
constexpr double shortlist_pool_share = 0.02;
constexpr double cutting_share = 0.2;
constexpr double judging_share = 0.1;
constexpr double shortlist_tolerance = 0.01;

}  // namespace

bool simulates_better(const Selection& selection, const Plan& plan, const Plan& other,
                      std::uint64_t stream, const Context& context) {
  bool is_better = false;
  attempt([&] {
    Simulation first(selection, plan, false, stream, context);
    const std::vector<std::uint64_t> runs = first.run_for(context.work / 2, context);
    if (runs.empty()) return;
    Simulation second(selection, other, false, stream, context);
    for (const std::uint64_t worlds : runs) second.run(worlds, context);
    is_better = first.value() - selection.price(plan) > second.value() - selection.price(other);
  });
  return is_better;
}

void search_shortlist(const Selection& selection, Expedition* expedition, double budget,
                      std::uint64_t stream, const Context& context, Plan& plan) {
  Random streams(stream);
  Pool::Design design{.open = {}, .quantum = 0, .guesses = false};
  search_worlds(selection, budget, streams.next(), context.with(building_share * context.work),
                plan, &design.open);
  if (expedition == nullptr || expedition->weight() == 0) return;
  design.open.insert(design.open.end(), plan.begin(), plan.end());
  sort_distinct(design.open);

  const double work = shortlist_pool_share * context.work;
  design.quantum = expedition->weight() / 8;
  Pool pool(selection, *expedition, design, streams.next(), context.with(0));
  while (pool.effort.work < work / 2 && pool.effort.doubt > 1e-6 * pool.unfed.total()) {
    design.quantum =
        affordable_quantum(pool.quantum, pool.effort, std::min(work, 1e5 + 20 * pool.effort.work));
    if (design.quantum >= pool.quantum) break;
    pool = Pool(selection, *expedition, design, streams.next(), context.with(work));
  }
  const double end = context.limits.work() + (1 - building_share - judging_share) * context.work;
  CutSearch search(std::move(pool), streams.next(), context);
  std::vector<double> shares;
  const Context cutting = context.with(cutting_share * context.work);
  search.start(budget, plan, shares, shortlist_tolerance, cutting);
  search.shake(context.limits, (end - context.limits.work()) / 2);
  while (context.limits.work() < end &&
         search.bound() > (1 + shortlist_tolerance) * search.value() &&
         search.branch(shortlist_tolerance, cutting)) {
  }
  if (simulates_better(selection, search.plan(), plan, streams.next(),
                       context.with(judging_share * context.work)))
    plan = search.plan();
}

}  // namespace oddsmith::sampling
