#include "methods/sampling/edges/cut_search.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace oddsmith::sampling {
namespace {

constexpr int most_rounds_at_root = 200;
constexpr int most_rounds_at_node = 4;
constexpr double first_step = 0.2;
/// Choices are opened from this share of the yield that would earn them a place.
constexpr double least_wish = 0.8;
constexpr double swapping_share = 0.15;
/// Of the distance from the program's value to the best plan: what is not worth more cuts.
constexpr double looseness_share = 0.02;
constexpr std::size_t parallel_bytes = 200'000;

}  // namespace

CutSearch::CutSearch(Pool pool, std::uint64_t seed, const Context& context)
    : pool_(std::move(pool)),
      master_(pool_),
      swaps_(pool_, seed, context.limits),
      separators_(context.workers.count(), Separator(pool_)) {}

Plan CutSearch::choices_of(const Plan& columns) const {
  Plan plan;
  for (const std::uint32_t column : columns) plan.push_back(pool_.items[column].choice);
  return plan;
}

double CutSearch::bound() const { return nodes_.empty() ? unlimited : nodes_.front().bound; }
double CutSearch::guessed() const { return nodes_.empty() ? 0 : nodes_.front().guessed; }

/// Adds the cuts at a point that the solution breaks, and returns what the point is worth.
double CutSearch::separate(std::span<const double> point, const Master::Solution* solution,
                           std::size_t& added, const Context& context) {
  std::vector<Cut> cuts(pool_.blocks.size());
  std::vector<double> work(cuts.size());
  const auto one = [&](std::size_t block, std::size_t worker) {
    double own = 0;
    cuts[block] =
        separators_[worker].cut(static_cast<std::uint32_t>(block), point, own, context.limits);
    work[block] = own;
  };
  if (pool_.bytes > parallel_bytes) {
    context.workers.for_each(cuts.size(), one);
  } else {
    for (std::size_t block = 0; block < cuts.size(); ++block) one(block, 0);
  }
  double value = 0;
  for (const Cut& cut : cuts) value += cut.at(point);
  const double negligible = 1e-5 * value / static_cast<double>(cuts.size() + 1);
  for (std::size_t column = 0; column < point.size(); ++column)
    value += point[column] * (pool_.items[column].credit - pool_.items[column].price);
  std::erase_if(cuts, [&](const Cut& cut) {
    return solution != nullptr && cut.at(solution->shares) >= solution->fed[cut.block] - negligible;
  });
  added = cuts.size();
  master_.add(std::move(cuts));
  context.limits.spend(std::accumulate(work.begin(), work.end(), 0.0));
  return value;
}

// The program's own optimum jumps about, so the cuts are taken a step towards it from the best
// point so far, or at it if that finds none (in-out separation, after Ben-Ameur and Neto).
void CutSearch::solve(Node& node, double tolerance, int most_rounds, const Context& context) {
  const double end = context.limits.work() + context.work;
  master_.restrict(budget_, node.fixings);
  std::vector<double> centre = node.shares;
  for (const auto [column, chosen] : node.fixings) centre[column] = chosen ? 1 : 0;
  double reached = -unlimited;
  double step = first_step;
  std::vector<double> point(centre.size());
  for (int round = 0;; ++round) {
    const Master::Solution solution = master_.solve(context.limits);
    node.bound = std::min(node.bound, solution.bound);
    node.guessed = std::max(0.0, node.bound - solution.bound_on_columns);
    const double level = solution.bound_on_columns;
    const double loose = std::max(0.0, reached - inflated_value());
    const bool is_solved = level - reached <= tolerance * level + looseness_share * loose;
    std::size_t added = 0;
    while (round < most_rounds && !is_solved && context.limits.work() < end) {
      for (std::size_t column = 0; column < point.size(); ++column) {
        const double mean = centre[column] + step * (solution.shares[column] - centre[column]);
        point[column] = mean > 1e-3 ? mean : solution.shares[column];
      }
      const double value = separate(point, &solution, added, context);
      const bool was_whole = step == 1;
      if (value > reached) {
        if (value - reached > 0.7 * step * (level - reached) && round > 0)
          step = std::min(1.0, 1.5 * step);
        reached = value;
        centre = point;
      } else {
        step = std::max(0.1, step * 0.7);
      }
      if (added > 0 || was_whole) break;
      step = 1;
    }
    if (added > 0) continue;

    note_wishes(solution);
    node.shares = solution.shares;
    node.split = no_decision;
    double most = 0;
    for (std::uint32_t column = 0; column < pool_.columns; ++column) {
      const double doubt = std::min(node.shares[column], 1 - node.shares[column]);
      const double stake = doubt * (pool_.items[column].cost + 1e-9);
      if (doubt < 1e-4 || stake <= most) continue;
      most = stake;
      node.split = column;
    }
    return;
  }
}

void CutSearch::note_wishes(const Master::Solution& solution) {
  for (std::size_t item = pool_.columns; item < pool_.items.size(); ++item) {
    // What a few lucky samples suggest is not worth a column.
    if (solution.gains[item] < 3 * pool_.quantum && pool_.effort.doubt > 0) continue;
    const double its = yield(solution.gains[item], pool_.items[item].cost);
    wishes_[item] = std::max(wishes_[item], its / (solution.least_yield + 1e-150));
  }
}

Plan CutSearch::wanted(std::size_t most) const {
  Plan items;
  for (auto item = static_cast<std::uint32_t>(pool_.columns); item < wishes_.size(); ++item) {
    if (wishes_[item] >= least_wish && pool_.items[item].choice != no_decision &&
        affords(budget_, pool_.items[item].cost))
      items.push_back(item);
  }
  std::ranges::stable_sort(items, std::greater(),
                           [&](std::uint32_t item) { return wishes_[item]; });
  items.resize(std::min(most, items.size()));
  return choices_of(items);
}

Plan CutSearch::filled(const Selection& selection, Plan plan, double budget) const {
  const Strategy made = selection.marks(plan);
  std::vector<std::pair<double, std::uint32_t>> others;
  for (std::uint32_t index = 0; index < pool_.items.size(); ++index) {
    const auto& [choice, cost, price, credit, bundle] = pool_.items[index];
    const double gain = index < pool_.columns ? swaps_.net(index) : credit - price;
    if (choice != no_decision && made[choice] == 0 && gain > 0)
      others.emplace_back(-yield(gain, cost), choice);
  }
  std::ranges::sort(others);
  for (const auto& [rank, choice] : others) plan.push_back(choice);
  return selection.first_that_fit(plan, budget);
}

void CutSearch::offer() {
  if (swaps_.value() <= value_) return;
  best_ = swaps_.plan();
  fed_ = swaps_.fed();
  value_ = swaps_.value();
}

void CutSearch::round(std::span<const double> shares, const Limits& limits) {
  Plan order;
  Choices columns;
  const std::vector<Plan> rivals = pool_.rivals();
  for (std::uint32_t column = 0; column < pool_.columns; ++column) {
    columns.costs.push_back(pool_.items[column].cost);
    columns.bundles.push_back(rivals[column].empty() ? column
                                                     : std::min(column, rivals[column][0]));
    if (shares[column] > 0.05) order.push_back(column);
  }
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t each) { return shares[each]; });
  swaps_.set(columns.first_that_fit(order, budget_), limits);
  swaps_.descend(budget_, limits);
  offer();
}

void CutSearch::start(double budget, const Plan& plan, std::vector<double>& shares,
                      double tolerance, const Context& context) {
  const Limits& limits = context.limits;
  budget_ = budget;
  nodes_.clear();
  wishes_.assign(pool_.items.size(), 0);
  best_.clear();
  fed_ = {};
  value_ = 0;
  Plan sorted = plan;
  std::ranges::sort(sorted);
  Plan columns;
  for (std::uint32_t column = 0; column < pool_.columns; ++column) {
    if (std::ranges::binary_search(sorted, pool_.items[column].choice)) columns.push_back(column);
  }
  swaps_.set(columns, limits);
  swaps_.fill(budget, limits);
  offer();
  swaps_.descend(budget, limits);
  offer();

  Node& root = nodes_.emplace_back();
  root.shares.resize(pool_.columns);
  std::size_t added = 0;
  separate(root.shares, nullptr, added, context);
  for (const std::uint32_t column : best_) root.shares[column] = 1;
  separate(root.shares, nullptr, added, context);
  const double before = limits.work();
  if (!shares.empty()) {
    shares.resize(pool_.columns);
    separate(root.shares = shares, nullptr, added, context);
  }
  solve(root, tolerance, most_rounds_at_root, context);
  shares = root.shares;
  bounding_ = limits.work() - before;
  swapping_ = 0;
  if (root.bound - root.guessed - inflated_value() <= tolerance * root.bound) return;
  round(root.shares, limits);
  shake(limits, swapping_share * bounding_);
}

void CutSearch::shake(const Limits& limits, double work) {
  const double end = limits.work() + work;
  swaps_.set(best_, limits);
  for (std::size_t tries = 20 * pool_.columns; tries > 0 && limits.work() < end; --tries) {
    swaps_.shake(budget_, nodes_.front().shares, limits);
    offer();
  }
}

bool CutSearch::branch(double tolerance, const Context& context) {
  const Limits& limits = context.limits;
  const Node parent = nodes_.front();
  if (parent.split == no_decision) return false;
  const double before = limits.work();
  std::vector<Node> children;
  for (const bool chosen : {false, true}) {
    Node child = parent;
    child.fixings.push_back({parent.split, chosen});
    long double spent = 0;
    for (const Master::Fixing& each : child.fixings)
      spent += each.chosen ? pool_.items[each.column].cost : 0;
    const auto is_rival = [&](const Master::Fixing& each) {
      const std::uint32_t bundle = pool_.items[each.column].bundle;
      return each.chosen && bundle != no_decision && bundle == pool_.items[parent.split].bundle;
    };
    if (!affords(budget_, static_cast<double>(spent)) ||
        (chosen && std::ranges::any_of(parent.fixings, is_rival)))
      continue;
    solve(child, tolerance, most_rounds_at_node, context);
    children.push_back(std::move(child));
  }
  // The parent stands in for its children until both have their bounds.
  std::ranges::pop_heap(nodes_, std::less<>());
  nodes_.pop_back();
  for (const Node& child : children) {
    nodes_.push_back(child);
    std::ranges::push_heap(nodes_, std::less<>());
  }
  assert(!nodes_.empty());
  const double start = limits.work();
  bounding_ += start - before;
  for (const Node& child : children) {
    if (child.split == no_decision) round(child.shares, limits);
  }
  if (swapping_ < swapping_share * bounding_) {
    round(children.back().shares, limits);
    shake(limits, limits.work() - start);
  }
  swapping_ += limits.work() - start;
  return true;
}

Plan CutSearch::greedy(double budget, const Limits& limits) {
  swaps_.set({}, limits);
  return choices_of(swaps_.fill(budget, limits));
}

}  // namespace oddsmith::sampling
