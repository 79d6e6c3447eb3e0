#include "api/incremental/growing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "api/searching.hpp"
#include "compile/compile.hpp"
#include "compile/unfit.hpp"
#include "incremental/depth_first.hpp"
#include "incremental/growing_diagrams.hpp"
#include "model/simplify.hpp"
#include "search/branching/relaxation.hpp"

namespace oddsmith {
namespace {

using incremental::best_case;
using incremental::GrowingDiagrams;

/// After a stop: the seconds for a first bound on the objective, and for the exact values.
constexpr double bound_grace = 0.1;
constexpr double check_grace = 0.5;

/// The formula in which each decision is an atom that holds as the strategy says. Nodes keep their
/// numbers.
Formula settle_decisions(const Formula& from, const Strategy& strategy) {
  Formula to;
  std::vector<Probability> masses;
  for (NodeId node = 1; node < from.size(); node = to.size()) {
    if (from.kind(node) != Formula::Kind::outcome) {
      to.add_atom(from.origin(node), from.recursive(node));
      if (from.kind(node) == Formula::Kind::decision && strategy[from.decision_of(node)] == 1)
        to.add_rule(node, {});
      for (const auto body : from.rules(node)) to.add_rule(node, body);
      continue;
    }
    masses.resize(from.variables()[from.variable_of(node)].count);
    for (NodeId i = 0; i < masses.size(); ++i) masses[i] = from.probability(node + i);
    to.add_variable(from.origin(node), masses);
  }
  return to;
}

class GrowingRun {
 public:
  GrowingRun(const Task& task, std::string_view method)
      : task_(task),
        job_(task.job),
        goal_(make_goal(task.model, task.negations)),
        problem_(task.model, goal_.events, job_.limits()),
        trends_(problem_, goal_, method),
        sign_(task.model.minimize ? -1 : 1),
        standing_(goal_.objective.ceiling(), progress_watcher(job_, sign_)) {
    result_.method = method;
    result_.stats.diagram = "sdd";
    if (method == lazy_name) growth_ = job_.tuning().incremental.growth;
  }

  Result run() && {
    search();
    if (!standing_.settled()) bound_objective();
    const bool proved = standing_.settled();
    if (proved) result_.stopped.clear();
    result_.stats.nodes = standing_.nodes();
    if (const std::optional<Strategy>& best = standing_.best()) {
      if (!describe_exactly(*best)) describe_by_bounds(*best);
      result_.status = proved ? Status::optimal : Status::feasible;
    } else {
      result_.status = proved ? Status::infeasible : Status::unknown;
      if (!proved && task_.model.objective) result_.bound = sign_ * standing_.bound() + 0.0;
    }
    if (const std::optional<double> objective = result_.objective) {
      const double bound =
          proved ? *objective : sign_ * std::max(standing_.bound(), sign_ * *objective) + 0.0;
      result_.bound = bound;
      result_.gap = relative_gap(bound, *objective);
    }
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
      return "diagram limit";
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

  void search() {
    std::optional<GrowingDiagrams> diagrams;
    result_.stopped = attempt([&] {
      diagrams.emplace(problem_, trends_, job_.tuning().compile, growth_, job_.limits());
      const Strategy nothing(goal_.decision_count);
      if (const auto value = judge(nothing, *diagrams)) standing_.offer(nothing, *value);
      diagrams->backtrack(0);
      incremental::search_depth_first(trends_, *diagrams, job_.tuning().incremental, job_.limits(),
                                      standing_);
    });
    if (!diagrams) return;
    result_.stats.diagram_nodes = diagrams->most_nodes();
    result_.stats.products = diagrams->most_elements();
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
      diagrams->value(objective.trends[0], best, {false, Standing::none}, 0);
    });
    const Form direct{goal_.objective.constant, goal_.objective.decisions, {}};
    if (const auto estimate = diagrams ? diagrams->last_estimate() : std::nullopt)
      standing_.tighten(direct.ceiling() + *estimate);
  }

  void confirm(bool feasible, double fresh) const {
    const double allowed = 1e-9 * std::abs(fresh) + 1e-12 * goal_.objective.cancellation() + 1e-200;
    if (feasible && std::abs(fresh - standing_.value()) <= allowed) return;
    throw std::logic_error(
        fmt::format("the search returned a strategy worth {} that fails its check, at {}",
                    standing_.value(), fresh));
  }

  /// Compiles the program with its decisions settled, in whichever way suits that. Returns false if
  /// it is too large.
  bool describe_exactly(const Strategy& strategy) {
    const auto describe_within = [&](const Limits& limits) {
      Model settled = task_.model;
      settled.formula = settle_decisions(settled.formula, strategy);
      settled.budget.reset();
      settled = simplify(settled, limits);
      CompileSettings settings;
      settings.max_products = std::min<std::size_t>(job_.tuning().compile.max_products, 20'000'000);
      settings.max_nodes = std::min<std::size_t>(job_.tuning().compile.max_nodes, 500'000);
      Goal goal = make_goal(settled, task_.negations);
      Compiled compiled = compile(settled, goal.events, settings, limits);
      const bool possible = describe({settled, std::move(goal), std::move(compiled)}, {}, result_);
      confirm(possible && result_.status == Status::feasible,
              sign_ * result_.objective.value_or(0));
    };
    std::string stop = result_.stopped;
    if (stop.empty() || stop == "diagram limit") {
      stop = attempt([&] { describe_within(job_.limits()); });
      if (stop == "diagram limit") return false;
    }
    if (!stop.empty() && !attempt([&] { describe_within(Limits(grace(check_grace))); }).empty())
      return false;
    name_strategy(strategy);
    return true;
  }

  /// Repeats the search's proof on new diagrams, which is about as much work as one leaf took.
  void describe_by_bounds(const Strategy& strategy) {
    const Limits limits({.bytes = std::numeric_limits<std::size_t>::max()});
    CompileSettings settings = job_.tuning().compile;
    settings.sdd.max_size = sdd::max_size;
    GrowingDiagrams diagrams(problem_, trends_, settings, growth_, limits);
    const std::optional<double> value = judge(strategy, diagrams);
    confirm(value.has_value(), value.value_or(0));
    if (task_.model.objective) result_.objective = sign_ * standing_.value() + 0.0;
    name_strategy(strategy);
    job_.warn({task_.model.name, 1, 1},
              "the strategy is proved to keep the constraints, but their values and those of the "
              "queries are left out, as computing them exactly would pass a limit");
  }

  void name_strategy(const Strategy& strategy) {
    result_.strategy = names_of(task_.model, strategy);
    const std::optional<std::int64_t> budget = task_.model.budget;
    if (!budget) return;
    const auto spent = static_cast<double>(result_.strategy.size());
    const auto most = static_cast<double>(*budget);
    confirm(spent <= most, standing_.value());
    result_.constraints.insert(result_.constraints.begin(), {"budget", spent, {}, most, true});
  }

  const Task& task_;
  const Job& job_;
  Goal goal_;
  GeneralProblem problem_;
  incremental::Trends trends_;
  double sign_;
  Standing standing_;
  std::optional<double> growth_;
  Result result_;
};

}  // namespace

Result search_growing(const Task& task, std::string_view method) {
  if (task.job.options().all) {
    throw Unfit(fmt::format("the {} method cannot list all strategies; try --method auto", method),
                {task.model.name, 1, 1});
  }
  if (!task.model.evidence.empty()) {
    throw Unfit(fmt::format("the {} method takes no evidence; try --method auto or dfs", method),
                task.model.evidence[0].where);
  }
  return GrowingRun(task, method).run();
}

}  // namespace oddsmith
