#include "methods/sampling/seeds/branching.hpp"

#include <cmath>

#include "methods/sampling/seeds/lagrangian.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double tree_growth = 4;
constexpr int passes_a_node = 24;

enum class Verdict : std::uint8_t { open, in, out };

}  // namespace

struct Branching::Tree {
  double target;
  double tolerance;
  const Limits& limits;
  double proved = -unlimited;  // The largest bound of all that was closed.
  Plan plan = {};
  double value = -unlimited;

  /// Without the columns that are settled, and the sets that they meet.
  [[nodiscard]] Node child(const Node& node, const Lagrangian& bound,
                           const std::vector<Verdict>& verdicts) const {
    const Coverage& sets = node.coverage;
    Node next{{}, {node.amounts.base, {}, {}}, node.budget, {}, {}, node.taken};
    std::vector<std::uint32_t> column_of(verdicts.size());
    for (std::size_t column = 0; column < verdicts.size(); ++column) {
      if (verdicts[column] == Verdict::in) {
        next.taken.push_back(sets.choices[column]);
        next.amounts.base += node.amounts.singles[column];
        next.budget -= sets.costs[column];
      }
      if (verdicts[column] != Verdict::open) continue;
      column_of[column] = static_cast<std::uint32_t>(next.shares.size());
      next.coverage.choices.push_back(sets.choices[column]);
      next.coverage.costs.push_back(sets.costs[column]);
      next.amounts.singles.push_back(node.amounts.singles[column]);
      next.shares.push_back(bound.shares()[column]);
    }
    std::vector<double>& weights = next.amounts.weights;
    Plan members;
    for (std::size_t set = 0; set < sets.size(); ++set) {
      members.clear();
      bool is_met = false;
      for (const std::uint32_t column : sets[set]) {
        is_met |= verdicts[column] == Verdict::in;
        if (verdicts[column] == Verdict::open) members.push_back(column_of[column]);
      }
      const double weight = node.amounts.weights[set];
      if (is_met) {
        next.amounts.base += weight;
      } else if (members.size() == 1) {
        next.amounts.singles[members[0]] += weight;
      } else if (members.size() > 1) {
        const std::uint32_t same = next.coverage.add(members);
        weights.resize(next.coverage.size());
        next.duals.resize(weights.size());
        weights[same] += weight;
        next.duals[same] = static_cast<float>(std::lerp(
            double{next.duals[same]}, double{bound.duals()[set]}, weight / weights[same]));
      }
    }
    next.coverage.close();
    limits.spend(static_cast<double>(500 + 4 * sets.entries() + 30 * sets.size()));
    return next;
  }

  /// The fractional column with the most overlap or, if there is none, any.
  static std::size_t pick(const Node& node, const std::vector<float>& shares,
                          const std::vector<Verdict>& verdicts) {
    std::vector<double> scores(shares.size());
    for (std::size_t set = 0; set < node.coverage.size(); ++set) {
      for (const std::uint32_t column : node.coverage[set])
        scores[column] += node.amounts.weights[set];
    }
    for (std::size_t column = 0; column < scores.size(); ++column) {
      const double share = shares[column];
      const double size = scores[column] + 1e-3 * std::abs(node.amounts.singles[column]);
      scores[column] = verdicts[column] == Verdict::open ? size * (share * (1 - share) + 1e-6) : -1;
    }
    return std::ranges::max_element(scores) - scores.begin();
  }

  void search(const Node& node) {
    if (node.budget < 0) return;
    const std::vector<double>& costs = node.coverage.costs;
    Lagrangian bound(node.coverage, node.amounts, node.budget, node.shares, node.duals);
    if (!costs.empty())
      bound.lower(target, std::max(tolerance, (bound.bound() - target) / 8), passes_a_node, limits);
    if (costs.empty() && bound.bound() > value) {
      plan = node.taken;
      value = bound.bound();
      target = std::max(target, value + tolerance);
    }
    if (bound.bound() <= target) {
      proved = std::max(proved, bound.bound());
      return;
    }
    // Going against the knapsack on one column loses at least its distance from the last yield.
    std::vector<Verdict> verdicts(costs.size());
    for (std::size_t column = 0; column < costs.size(); ++column) {
      const double lead = bound.prices()[column] - bound.least_yield() * costs[column];
      if (!affords(node.budget, costs[column])) {
        verdicts[column] = Verdict::out;
      } else if (bound.bound() - std::abs(lead) <= target) {
        verdicts[column] = lead > 0 ? Verdict::in : Verdict::out;
        proved = std::max(proved, bound.bound() - std::abs(lead));
      }
    }
    const std::size_t column = pick(node, bound.shares(), verdicts);
    if (verdicts[column] != Verdict::open) return search(child(node, bound, verdicts));
    const bool leans_in = bound.shares()[column] > 0.5F;
    for (const bool is_in : {leans_in, !leans_in}) {
      verdicts[column] = is_in ? Verdict::in : Verdict::out;
      search(child(node, bound, verdicts));
    }
  }
};

Branching::Branching(Coverage coverage, Amounts amounts, double budget, std::vector<float> shares,
                     double bound)
    : root_{std::move(coverage), std::move(amounts), with_rounding(budget), std::move(shares)},
      bound_(bound) {}

bool Branching::lower(double floor, const Context& context) {
  floor = std::max(floor, value_);
  const double tolerance = 1e-5 * std::abs(bound_);
  const double room = Allowance(context).left(0);
  if (bound_ <= floor + 2 * tolerance || room < 1.5 * last_work_) return false;
  if (step_ == 0) step_ = (bound_ - floor) / 8;
  // The last tree is cut to the work that is left.
  const double growth = std::min(tree_growth, 0.8 * room / (last_work_ + 1));
  const double step = step_ * std::log(growth) / std::log(tree_growth);
  const double aim = bound_ - (last_work_ == 0 ? step_ : step);
  const Limits slice(context.limits, unlimited, context.work);
  Tree tree{aim < floor + step / 2 && room > 20 * last_work_ ? floor : std::max(floor, aim),
            tolerance, slice};
  const double start = slice.work();
  const Stop stop = attempt([&] { tree.search(root_); });
  if (tree.value > value_) {
    value_ = tree.value;
    plan_ = tree.plan;
  }
  const double work = slice.work() - start;
  if (stop == Stop::slice) context.limits.check();
  if (stop == Stop::slice) return false;
  if (stop != Stop::none) throw LimitReached(stop);
  const double before = bound_;
  bound_ = std::min(bound_, tree.proved + 1e-10 * std::abs(bound_));
  if (last_work_ > 0) {
    const double ratio = std::log(tree_growth) / std::log(std::max(1.1, work / last_work_));
    step_ = std::clamp((before - bound_) * ratio, step_ / 3, 1.5 * step_);
  }
  last_work_ = work;
  return bound_ < before;
}

}  // namespace oddsmith::sampling
