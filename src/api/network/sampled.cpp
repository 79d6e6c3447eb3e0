#include <algorithm>
#include <utility>

#include "api/conclusion.hpp"
#include "api/network/planner.hpp"
#include "api/network/step.hpp"

namespace oddsmith {
namespace {

using sampling::Plan;
using sampling::Turn;

class SamplingPlanner final : public Planner {
 public:
  SamplingPlanner(const sampling::Problem& problem, std::string reason, const Job& job)
      : problem_(problem),
        job_(job),
        reason_(std::move(reason)),
        sampler_(problem, job.tuning().sampling, job.options().seed, job.options().threads,
                 job.limits()) {}

  Outcome best(double budget, const Plan& /*start*/, const Turn& turn) override {
    const sampling::Answer answer = sampler_.best(budget, turn);
    Outcome outcome = valued(answer.plan, answer.value, answer.stopped);
    outcome.result.bound = answer.bound;
    outcome.result.gap = relative_gap(answer.bound, outcome.result.objective.value_or(0));
    return outcome;
  }

  Outcome cheapest(double value, double budget, const Turn& turn) override {
    const sampling::Cheapest found = sampler_.cheapest(value, budget, turn);
    const sampling::Answer answer = found.answer.value_or(sampling::Answer());
    Outcome outcome = valued(answer.plan, answer.value, found.stopped);
    Result& result = outcome.result;
    const double cost = problem_.cost(answer.plan);
    result.sampled = {confidence(), cost, cost, answer.value.samples};
    result.objective.reset();
    if (found.answer || !found.out_of_reach) result.bound = found.least_cost;
    if (found.answer) {
      result.objective = cost;
      result.gap = relative_gap(found.least_cost, cost);
    } else {
      outcome.plan.reset();
      result.status = found.out_of_reach ? Status::infeasible : Status::unknown;
    }
    return outcome;
  }

  Outcome score(const Plan& plan, const Turn& turn) override {
    return valued(plan, sampler_.score(plan, turn), Stop::none);
  }

  Gain gain(const Plan& plan, const Worth& worth, const Turn& turn) override {
    if (plan.empty()) return {worth.value, 0, Sampled{confidence(), 0, 0, 0}};
    const sampling::Estimate gain = sampler_.gain(plan, turn);
    return {std::max(0.0, worth.value - gain.mean), gain.mean,
            Sampled{confidence(), gain.low, gain.high, gain.samples}};
  }

  Plan greedy(double budget, const Turn& turn) override { return sampler_.greedy(budget, turn); }

  sampling::Sampler::Chances chances(const Plan& plan, bool /*with_vertices*/) override {
    return sampler_.chances(plan, {seconds_left(job_)});
  }

 private:
  [[nodiscard]] double confidence() const { return job_.tuning().sampling.confidence; }

  [[nodiscard]] Outcome valued(const Plan& plan, const sampling::Estimate& value, Stop stop) const {
    Outcome outcome{{},
                    plan,
                    {value.mean, Sampled{confidence(), value.low, value.high, value.samples},
                     std::max(0.0, problem_.total_weight() - value.mean)}};
    Result& result = outcome.result;
    const double price = problem_.price(plan);
    result.status = Status::feasible;
    result.objective = value.mean - price;
    result.sampled = {confidence(), value.low - price, value.high - price, value.samples};
    result.method = sampling_name;
    result.reason = reason_;
    if (stop != Stop::none) result.stopped = stop_name(stop);
    return outcome;
  }

  const sampling::Problem& problem_;
  const Job& job_;
  std::string reason_;
  sampling::Sampler sampler_;
};

}  // namespace

std::unique_ptr<Planner> sampling_planner(const sampling::Problem& problem, std::string reason,
                                          const Job& job) {
  return std::make_unique<SamplingPlanner>(problem, std::move(reason), job);
}

}  // namespace oddsmith
