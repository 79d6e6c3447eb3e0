#include "methods/sampling/whole/climb.hpp"

#include <cmath>

#include "methods/sampling/confidence.hpp"

namespace oddsmith::sampling {
namespace {

/// On fewer worlds in the tail than this, a swap would follow their luck.
constexpr double fewest_in_tail = 400;
constexpr double most_batches_to_climb = 200;
/// Up to this size, each of a plan's choices may give way to a candidate, and else only the
/// weakest.
constexpr std::size_t short_plan = 6;

class Climb {
 public:
  Climb(const Selection& selection, Judge& judge, std::span<Demand> demands, double budget,
        double trials, std::uint64_t stream, const Context& context, Plan& plan)
      : selection_(selection),
        judge_(judge),
        demands_(demands),
        budget_(budget),
        stream_(stream),
        context_(context),
        allowance_(context),
        plan_(plan) {
    const double affordable =
        allowance_.left(0) / judge.work_a_batch(context) / static_cast<double>(1 + demands.size());
    const double least = std::min(fewest_in_tail / selection.tail / worlds_a_batch, affordable / 8);
    batches_ = static_cast<std::uint64_t>(
        std::clamp(std::max(least, affordable / trials), 2.0, most_batches_to_climb));
    if (!demands.empty()) penalty_ = loss_by(judge, {}) + 1e-9 * judge.range();
  }

  [[nodiscard]] bool can_go_on() const { return allowance_.left(spent_) > 0; }

  /// Budget that is to spare goes to whatever does no harm, as its use may show in few worlds.
  bool offer(const Plan& trial) {
    const double its = loss_of(trial);
    if (its > loss_ || (its == loss_ && trial.size() <= plan_.size())) return false;
    plan_ = trial;
    return std::exchange(loss_, its) > its;
  }

  bool sweep(const Plan& candidates) {
    std::vector<double> yields(selection_.costs.size(), unlimited);
    for (std::size_t i = 0; i < plan_.size() && plan_.size() > short_plan && can_go_on(); ++i) {
      Plan rest = plan_;
      std::erase(rest, plan_[i]);
      yields[plan_[i]] = yield(loss_of(rest) - loss_, selection_.costs[plan_[i]]);
    }
    bool has_gained = false;
    for (const std::uint32_t choice : candidates) {
      if (std::ranges::count(plan_, choice) > 0 || !affords(budget_, selection_.costs[choice]))
        continue;
      Plan order = plan_;
      std::ranges::stable_sort(order, std::greater(),
                               [&](std::uint32_t each) { return yields[each]; });
      order.insert(order.begin(), choice);
      for (std::size_t turns = order.size() <= short_plan + 1 ? order.size() : 2;
           turns > 1 || order.size() == 1; --turns) {
        if (!can_go_on()) return false;
        const Plan trial = selection_.first_that_fit(order, budget_);
        has_gained |= offer(trial);
        if (trial.size() == order.size()) break;
        std::rotate(order.begin() + 1, order.begin() + 2, order.end());
      }
    }
    return has_gained;
  }

 private:
  double loss_by(Judge& judge, const Plan& trial) {
    const double work = judge.run(trial, stream_, batches_, losses_, context_);
    spent_ += work;
    context_.limits.spend(work);
    return judge.mean_of(losses_);
  }

  /// The slope leads towards a demand, and the step makes its last bit worth paying for.
  double loss_of(const Plan& trial) {
    double loss = loss_by(judge_, trial);
    for (auto& [judge, allowed] : demands_) {
      const double range = judge.range();
      const double share = loss_by(judge, trial) / range;
      const double most = range * entropy_limit(std::min(1.0, share), losses_.size(), 0.05);
      if (most > allowed) loss += penalty_ * (0.1 + std::log(most / (allowed + 1e-12 * range)));
    }
    return loss;
  }

  const Selection& selection_;
  Judge& judge_;
  std::span<Demand> demands_;
  double penalty_ = 0;
  double budget_;
  std::uint64_t stream_;
  const Context& context_;
  Allowance allowance_;
  Plan& plan_;
  std::uint64_t batches_ = 0;
  std::vector<double> losses_;
  double loss_ = unlimited;
  double spent_ = 0;
};

}  // namespace

void climb(const Selection& selection, Judge& judge, std::span<Demand> demands, double budget,
           const std::vector<Plan>& starts, const Plan& candidates, std::uint64_t stream,
           const Context& context, Plan& plan) {
  const auto size = static_cast<double>(starts.at(0).size() + 1);
  const double trials =
      2 * static_cast<double>(candidates.size()) * (size <= short_plan ? size : 1);
  Climb search(selection, judge, demands, budget, trials + 2 * size, stream, context, plan);
  for (const Plan& start : starts) search.offer(start);
  while (search.sweep(candidates)) {
  }
}

}  // namespace oddsmith::sampling
