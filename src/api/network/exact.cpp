#include <algorithm>
#include <cmath>
#include <functional>

#include "api/network/formula.hpp"
#include "api/network/plan_check.hpp"
#include "api/network/planner.hpp"
#include "api/network/step.hpp"
#include "api/precision/resolve.hpp"
#include "api/searching.hpp"
#include "compile/chances.hpp"
#include "methods/automatic.hpp"
#include "methods/trim.hpp"
#include "model/simplify.hpp"

namespace oddsmith {
namespace {

using sampling::Plan;
using sampling::Turn;

/// From these sizes on, sampling finds a good plan sooner than the search does.
constexpr std::size_t products_worth_sampling = 3'000'000;
constexpr std::size_t choices_worth_sampling = 24;  // Where a gain takes a whole path.

/// Compiles once, and then only changes the model's sums from one question to the next.
class ExactPlanner final : public Planner {
 public:
  ExactPlanner(const sampling::Problem& problem, const std::string& name, bool may_decline,
               const Job& job)
      : problem_(problem),
        job_(job),
        model_(simplify(network_model(problem, name, job.limits()), job.limits())),
        value_(model_.objective.value_or(Sum())),
        cost_(cost_sum(model_, problem)),
        prepared_(may_decline ? prepare_if_cheap() : prepare(task(job))),
        auditor_(model_, job, [this](const Strategy& strategy) { return described(strategy); }) {
    // Where failures are rare this compiles the loss, for which there may be no time later.
    if (!problem.chooses_seeds && !needs_paths()) static_cast<void>(evaluate({}));
  }

  Outcome best(double budget, const Plan& start, const Turn& turn) override {
    ask(value_, false, budget);
    std::vector<Plan> starts{start};
    if (turn.share >= 1 && ((needs_paths() && problem_.costs.size() > choices_worth_sampling) ||
                            prepared_.compiled.circuit.product_count() > products_worth_sampling)) {
      try {
        within_memory([&] {
          starts.push_back(sampler().best(budget, {turn.seconds / 4, 0.3}).plan);
        });
      } catch (const LimitReached&) {
        starts.resize(1);
      }
    }
    return search(starts, turn);
  }

  Outcome cheapest(double value, double budget, const Turn& turn) override {
    ask(cost_, true, budget, value);
    return search({problem_.every_choice()}, turn);
  }

  Outcome score(const Plan& plan, const Turn& /*turn*/) override {
    const Audit audit = evaluate(plan);
    warn_if_blurred(model_, audit, job_);
    Outcome outcome{audit.description, plan, worth_in(audit)};
    outcome.result.method = "evaluate";
    record_circuit(prepared_.compiled, outcome.result.stats);
    return outcome;
  }

  Gain gain(const Plan& plan, const Worth& /*worth*/, const Turn& /*turn*/) override {
    const Audit before = evaluate({});
    const auto lead = static_cast<double>(evaluate(plan).lead(value_, before));
    return {worth_in(before).value, std::max(0.0, lead), {}};
  }

  Plan greedy(double budget, const Turn& turn) override {
    if (needs_paths()) return sampler().greedy(budget, turn);
    ask(value_, false, unlimited);
    const Limits limits(job_.limits(), turn.seconds);
    for (Plan plan;;) {
      limits.check();
      const Strategy made = problem_.marks(plan);
      const std::vector<double> gains =
          flip_effects(prepared_.compiled, prepared_.goal.objective, made);
      const double spent = problem_.cost(plan);
      std::pair<double, std::uint32_t> most{0, 0};
      for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
        const double yield = sampling::yield(gains[choice], problem_.costs[choice]);
        if (made[choice] == 0 && yield > most.first &&
            sampling::affords(budget, spent + problem_.costs[choice]))
          most = {yield, choice};
      }
      if (most.first == 0) return plan;
      plan.push_back(most.second);
    }
  }

  sampling::Sampler::Chances chances(const Plan& plan, bool with_vertices) override {
    sampling::Sampler::Chances found;
    if (with_vertices) found = rough_chances(plan);
    found.targets.clear();
    for (const QueryResult& query : evaluate(plan).description.queries)
      found.targets.push_back(query.exponent == 0 ? query.probability : 0);
    return found;
  }

 private:
  [[nodiscard]] Task task(const Job& job) const {
    return {model_, model_, Negations::subtract, job};
  }

  /// Leaves time for sampling, and tries no diagram where the network's own circuit is too large.
  [[nodiscard]] Prepared prepare_if_cheap() const {
    const Step step(job_, 0.6 * seconds_left(job_),
                    {{"diagram", problem_.threshold ? "auto" : "network"},
                     {"circuit.max-products", "40000000"},
                     {"bdd.max-nodes", "200000"}});
    return prepare(task(step.job()));
  }

  [[nodiscard]] bool needs_paths() const {
    return !problem_.chooses_seeds && problem_.has_links_only_if_chosen();
  }

  sampling::Sampler& sampler() {
    if (!sampler_)
      sampler_.emplace(problem_, job_.tuning().sampling, job_.options().seed,
                       job_.options().threads, job_.limits());
    return *sampler_;
  }

  sampling::Sampler::Chances rough_chances(const Plan& plan) const {
    const Limits moment({.seconds = std::min(1.0, seconds_left(job_) + tolerated_overrun / 2)});
    return sampling::Sampler(problem_, {}, job_.options().seed, job_.options().threads, moment)
        .chances(plan, {1, 0.3});
  }

  /// The value is in the objective or in the first constraint, so the events keep their order.
  void ask(const Sum& objective, bool minimize, double budget,
           std::optional<double> at_least = {}) {
    model_.objective = objective;
    model_.minimize = minimize;
    model_.budget.reset();
    model_.constraints.clear();
    if (at_least) model_.constraints.push_back({value_, *at_least});
    if (budget < 2 * problem_.cost(problem_.every_choice()) &&
        !keeps_budget(problem_.costs, budget)) {
      if (std::ranges::count(problem_.costs, 1) == std::ssize(problem_.costs)) {
        model_.budget = static_cast<std::int64_t>(sampling::with_rounding(budget));
      } else {
        model_.constraints.push_back({cost_, -unlimited, budget});
      }
    }
    prepared_.goal = make_goal(model_, Negations::subtract);
  }

  [[nodiscard]] std::optional<Result> described(const Strategy& strategy) const {
    Result result;
    return describe(prepared_, strategy, result) ? std::optional(result) : std::nullopt;
  }

  Audit evaluate(const Plan& plan) {
    ask(value_, false, unlimited);
    return auditor_.audit(problem_.marks(plan)).value();
  }

  /// Requires: the audit's objective is the value.
  [[nodiscard]] Worth worth_in(const Audit& audit) const {
    return {audit.description.objective.value_or(0), {}, audit.loss(value_)};
  }

  Outcome search(const std::vector<Plan>& starts, const Turn& turn) {
    const Step step(job_, turn.seconds);
    const auto from_starts = [&](SearchJob& search) {
      for (const Plan& start : starts) offer_if_feasible(search, problem_.marks(start));
      run_automatic(search);
    };
    Outcome outcome;
    outcome.result = job_.options().method == "auto"
                         ? search_circuit(task(step.job()), prepared_, from_starts)
                         : find_method(job_.options().method).run(task(step.job()));
    outcome.result.reason.clear();  // It speaks of a program.
    const std::optional<Audit> audit = resolve(model_, auditor_, step.job(), outcome.result);
    if (!outcome.result.objective) return outcome;
    outcome.plan = plan_of(outcome.result.strategy);
    outcome.worth = worth_in(audit && !model_.minimize ? *audit : evaluate(*outcome.plan));
    return outcome;
  }

  const sampling::Problem& problem_;
  const Job& job_;
  Model model_;
  Sum value_;
  Sum cost_;
  Prepared prepared_;
  Auditor auditor_;
  std::optional<sampling::Sampler> sampler_;
};

}  // namespace

std::unique_ptr<Planner> exact_planner(const sampling::Problem& problem, const std::string& name,
                                       bool may_decline, const Job& job) {
  return std::make_unique<ExactPlanner>(problem, name, may_decline, job);
}

}  // namespace oddsmith
