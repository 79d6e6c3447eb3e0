#include "api/incremental/growing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "api/precision/doubts.hpp"
#include "api/searching.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "methods/reference/incremental/depth_first.hpp"
#include "methods/reference/incremental/growing_diagrams.hpp"
#include "methods/reference/incremental/settle.hpp"
#include "model/simplify.hpp"

namespace oddsmith {
namespace {

using incremental::best_case;
using incremental::GrowingDiagrams;

/// After a stop: the seconds for a first bound on the objective, and for each check.
constexpr double bound_grace = 0.1;
constexpr double check_grace = 0.25;

}  // namespace

class GrowingRun {
  friend class LazyTurn;

 public:
  GrowingRun(const Task& task, std::string_view method)
      : task_(task),
        job_(task.job),
        goal_(make_goal(task.model, task.negations)),
        problem_(task.model, goal_.events, job_.limits()),
        trends_(problem_, goal_, method),
        sign_(task.model.minimize ? -1 : 1),
        incumbent_(goal_.objective, progress_watcher(job_, sign_)) {
    result_.method = method;
    result_.stats.diagram = "sdd";
    if (method == lazy_name) growth_ = job_.tuning().incremental.growth;
  }

  /// Returns whether the search came to its end.
  bool search(const Limits& limits) {
    std::optional<GrowingDiagrams> diagrams;
    result_.stopped = attempt([&] {
      diagrams.emplace(problem_, trends_, job_.tuning().compile, growth_, limits);
      const Strategy nothing(goal_.decision_count);
      if (const auto value = judge(nothing, *diagrams)) incumbent_.offer(nothing, *value);
      diagrams->backtrack(0);
      search_depth_first(trends_, *diagrams, job_.tuning().incremental, limits, incumbent_);
    });
    if (diagrams) {
      result_.stats.diagram_nodes = diagrams->most_nodes();
      result_.stats.products = diagrams->most_elements();
    }
    return incumbent_.settled();
  }

  Result report() && {
    if (!incumbent_.settled()) bound_objective();
    const bool proved = incumbent_.settled();
    if (proved) result_.stopped.clear();
    result_.stats.nodes = incumbent_.nodes();
    if (const std::optional<Strategy>& best = incumbent_.best()) {
      if (!finishes([&](const Limits& limits) { describe_exactly(*best, limits); }))
        describe_by_bounds(*best);
      name_strategy(*best);
    }
    conclude(task_.model, incumbent_, proved, incumbent_.best().has_value(), result_);
    return std::move(result_);
  }

 private:
  /// Limits for the work that remains once those of the job are reached.
  [[nodiscard]] Limits::Settings grace(double seconds) const {
    return {.seconds = seconds, .bytes = job_.options().memory_limit.value_or(0)};
  }

  /// Runs `work`, and returns what stopped it, as `Result::stopped` has it.
  template <class Work>
  static std::string attempt(Work work) {
    try {
      within_memory(work);
    } catch (const LimitReached& limit) {
      return stop_name(limit.reason());
    } catch (const Error& error) {
      if (error.cause() != Error::Cause::limit) throw;
      return std::string(too_large);
    }
    return "";
  }

  /// The value of a whole strategy, or nothing if it breaks a row.
  std::optional<double> judge(const Strategy& strategy, GrowingDiagrams& diagrams) const {
    for (std::size_t i = 0; i < goal_.rows.size(); ++i) {
      const double floor = goal_.rows[i].floor;
      if (best_case(trends_, trends_.rows[i], strategy, diagrams, {true, floor}) < floor)
        return std::nullopt;
    }
    return best_case(trends_, trends_.objective, strategy, diagrams, incremental::exact_value);
  }

  /// The search itself knows no better bound on a probability than 1. This one has every decision
  /// at its best, and as many coins restored as there is time for.
  void bound_objective() {
    const incremental::SplitForm& objective = trends_.objective;
    if (objective.trends.size() != 1) return;
    const Limits limits(grace(bound_grace));
    std::optional<GrowingDiagrams> diagrams;
    attempt([&] {
      diagrams.emplace(problem_, trends_, job_.tuning().compile, 1.5, limits);
      const Strategy best(goal_.decision_count, trends_.all[objective.trends[0]].best);
      diagrams->value(objective.trends[0], best, {false, Incumbent::none}, 0);
    });
    const Form direct{goal_.objective.constant, goal_.objective.decisions, {}};
    if (const auto estimate = diagrams ? diagrams->last_estimate() : std::nullopt)
      incumbent_.tighten(direct.ceiling() + *estimate);
  }

  void confirm(bool feasible, double fresh) const {
    oddsmith::confirm(feasible, fresh, incumbent_.value(), goal_.objective);
  }

  /// Runs a check within the job's limits or, once those are reached, a short while longer. Returns
  /// whether it came to its end.
  template <class Check>
  bool finishes(Check check) const {
    const std::string stop = attempt([&] {
      job_.limits().check();
      check(job_.limits());
    });
    if (stop.empty() || stop == too_large) return stop.empty();
    return attempt([&] { check(Limits(grace(check_grace))); }).empty();
  }

  /// Compiles the program with its decisions settled, in whichever way suits that.
  void describe_exactly(const Strategy& strategy, const Limits& limits) {
    Model settled = task_.model;
    settled.formula = incremental::settle_decisions(settled.formula, strategy);
    settled.budget.reset();
    settled = simplify(settled, limits);
    // The values are not worth the long wait before the usual limits are reached.
    CompileSettings settings;
    settings.max_products = std::min<std::size_t>(job_.tuning().compile.max_products, 20'000'000);
    settings.max_nodes = std::min<std::size_t>(job_.tuning().compile.max_nodes, 500'000);
    const auto describe_with = [&](Negations negations) {
      Goal goal = make_goal(settled, negations);
      Compiled compiled = compile(settled, goal.events, settings, limits);
      result_.queries.clear();
      result_.constraints.clear();
      return describe({settled, std::move(goal), std::move(compiled)}, {}, result_);
    };
    // Settling can make an event the negation of another, which the search did not subtract.
    bool possible = describe_with(Negations::subtract);
    if (has_blurred_value(settled, result_)) possible = describe_with(Negations::keep);
    confirm(possible && goal_.keeps_direct_rows(strategy) && meets_constraints(),
            sign_ * result_.objective.value_or(0));
  }

  /// Judges the described values again, within the rounding of the whole sums. Settling folds
  /// terms into a constant, which hides how much of them cancels.
  bool meets_constraints() {
    auto described = result_.constraints.begin();
    for (std::size_t i = 0; i < goal_.sums.size(); ++i) {
      const Constraint& constraint = task_.model.constraints[i];
      if (constraint.disjunction) continue;  // Those that hold are not described.
      ConstraintResult& each = *described++;
      each.met = meets(constraint, goal_.sums[i], each.value);
    }
    return std::ranges::all_of(result_.constraints, &ConstraintResult::met);
  }

  /// Repeats the search's proof on new diagrams.
  void describe_by_bounds(const Strategy& strategy) {
    const bool checked = finishes([&](const Limits& limits) {
      GrowingDiagrams diagrams(problem_, trends_, job_.tuning().compile, growth_, limits);
      const std::optional<double> value = judge(strategy, diagrams);
      confirm(value.has_value(), value.value_or(0));
    });
    if (task_.model.objective) result_.objective = sign_ * incumbent_.value() + 0.0;
    job_.warn(
        {task_.model.name, 1, 1},
        fmt::format("the strategy is proved to keep the constraints, but their values and "
                    "those of the queries are left out, as computing them would pass a limit{}",
                    checked ? "" : "; so would checking the proof a second time"));
  }

  void name_strategy(const Strategy& strategy) {
    result_.strategy = names_of(task_.model, strategy);
    const std::optional<std::int64_t> budget = task_.model.budget;
    if (!budget) return;
    const auto spent = static_cast<double>(result_.strategy.size());
    const auto most = static_cast<double>(*budget);
    confirm(spent <= most, incumbent_.value());
    result_.constraints.insert(result_.constraints.begin(), {"budget", spent, {}, most, true});
  }

  const Task& task_;
  const Job& job_;
  Goal goal_;
  GeneralProblem problem_;
  incremental::Trends trends_;
  double sign_;
  Incumbent incumbent_;
  std::optional<double> growth_;
  Result result_;
};

namespace {

void require_fit(const Task& task, std::string_view method) {
  if (task.job.options().all) {
    throw Unfit(fmt::format("the {} method cannot list all strategies; try --method auto", method),
                {task.model.name, 1, 1});
  }
  if (!task.model.evidence.empty()) {
    throw Unfit(fmt::format("the {} method takes no evidence; try --method auto or dfs", method),
                task.model.evidence[0].where);
  }
}

}  // namespace

Result search_growing(const Task& task, std::string_view method) {
  require_fit(task, method);
  GrowingRun run(task, method);
  run.search(task.job.limits());
  return std::move(run).report();
}

LazyTurn::LazyTurn(const Task& task) {
  require_fit(task, lazy_name);
  run_ = std::make_unique<GrowingRun>(task, lazy_name);
}

LazyTurn::~LazyTurn() = default;

bool LazyTurn::search(double seconds) { return run_->search(Limits(run_->job_.limits(), seconds)); }

void LazyTurn::search_past_limit() {
  if (!run_->incumbent_.best()) run_->search(Limits(run_->grace(bound_grace)));
}

bool LazyTurn::beats(const Result& other) const {
  if (!run_->incumbent_.best()) return false;
  if (other.status == Status::unknown) return true;
  if (!other.objective) return false;
  const double theirs = run_->sign_ * *other.objective;
  return run_->incumbent_.value() > theirs + 1e-9 * std::abs(theirs);
}

Result LazyTurn::report(const Result& other) && {
  run_->result_.stopped = other.stopped;
  if (other.bound) run_->incumbent_.tighten(run_->sign_ * *other.bound);
  return std::move(*run_).report();
}

}  // namespace oddsmith
