#include "api/network/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "api/conclusion.hpp"
#include "api/network/accounts.hpp"
#include "api/network/compare.hpp"
#include "api/network/curve.hpp"
#include "api/network/load.hpp"
#include "api/network/mining.hpp"
#include "api/network/picture.hpp"
#include "api/network/plan_check.hpp"
#include "api/network/step.hpp"
#include "api/network/usage.hpp"
#include "compile/unfit.hpp"
#include "read/network/finder.hpp"
#include "support/decimal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t most_points_asked = 200;
constexpr std::size_t most_points_shown = 25;

/// Leaves time for the passes over the network that cannot stop: the sampled world that is under
/// way, the two that any estimate needs, and the drawing.
double seconds_to_plan(const network::Graph& graph, const Posed& posed, bool draws,
                       const Job& job) {
  constexpr double edge_seconds = 2e-7;  // In one pass.
  const double passes = (posed.problem.chooses_seeds ? 2 : 6) + (draws ? 1 : 0);
  const double finish = passes * edge_seconds * static_cast<double>(graph.edges.size());
  const double left = seconds_left(job);
  return std::clamp(left + tolerated_overrun - finish, left / 2, left);
}

class Run {
 public:
  Run(NetworkTask task, const NetworkProblem& asked, const Job& job, Picture* picture)
      : task_(task),
        asked_(asked),
        job_(job),
        picture_(picture),
        budget_(asked.budget.value_or(
            job.options().budget ? static_cast<double>(*job.options().budget) : unlimited)),
        graph_(load_network(asked, job.limits())),
        posed_(pose(task, asked, graph_, job.limits())),
        planning_(job, seconds_to_plan(graph_, posed_, picture != nullptr, job)) {}

  NetworkResult run() && {
    if (picture_ == nullptr || !picture_->is_of_earlier_result)
      result_.columns = account_for_columns(asked_, graph_, posed_.problem.chooses_seeds);
    for (const std::string& note : graph_.notes) {
      if (job_.options().on_warning)
        job_.options().on_warning(diagnostic({graph_.file}, "note", note));
    }
    posed_.forced_cost = static_cast<double>(decimal_sum(costs_of(posed_, {})));
    if (task_ == NetworkTask::mine) {
      list_itemsets();
    } else {
      plan();
    }
    if (picture_ != nullptr) draw_network(graph_, posed_, task_, chosen_, chances_, *picture_);
    result_.nodes = graph_.size();
    result_.edges = graph_.edges.size();
    result_.directed = graph_.is_directed();
    result_.notes = graph_.notes;
    result_.weight_at_sources = posed_.weight_at_sources;
    result_.stats.seconds = job_.limits().elapsed();
    return std::move(result_);
  }

 private:
  void list_itemsets() {
    const Mined mined = mine_seed_sets(posed_, asked_, budget_, graph_.file, job_);
    static_cast<Result&>(result_) = mined.result;
    auto& solutions = result_.solutions.emplace();
    for (const sampling::Plan& set : mined.sets) {
      std::vector<std::string>& names = solutions.emplace_back();
      for (const std::uint32_t choice : set) {
        names.emplace_back(graph_.name(posed_.items[choice]));
        chosen_.push_back(posed_.items[choice]);
      }
    }
    sort_distinct(chosen_);
  }

  void plan() {
    if (!keeps_budget(costs_of(posed_, {}), budget_)) {
      result_.status = Status::infeasible;
      result_.method = job_.options().method;
      result_.reason = "the forced choices cost more than the budget";
      result_.constraints.push_back({"budget", posed_.forced_cost, {}, budget_, false});
      return;
    }
    const std::unique_ptr<Planner> planner =
        make_planner(posed_.problem, graph_.file, planning_.job());
    baseline_.emplace(posed_, *planner, graph_.file, planning_.job());
    const double left = budget_left(posed_, budget_);
    const sampling::Turn turn{seconds_left(planning_.job()) * (asked_.curve          ? 0.5
                                                               : picture_ != nullptr ? 0.7
                                                                                     : 0.97)};
    const Outcome outcome = posed_.given      ? planner->score(*posed_.given, turn)
                            : asked_.at_least ? planner->cheapest(*asked_.at_least, left, turn)
                                              : planner->best(left, {}, turn);
    static_cast<Result&>(result_) = outcome.result;
    result_.strategy.clear();
    result_.queries.clear();
    result_.constraints.clear();
    if (asked_.at_least) add_forced_cost();
    if (asked_.at_least && result_.status == Status::infeasible) say_most(*planner, left);
    if (!outcome.plan) return;
    if (!posed_.given)
      confirm_plan(posed_.problem, *outcome.plan, left, outcome.worth, asked_.at_least);
    record_plan(*outcome.plan);
    record_worth(*outcome.plan, outcome.worth);
    chances_ = planner->chances(*outcome.plan, picture_ != nullptr);
    record_queries();
    compare(*planner, outcome);
  }

  /// For a value that is out of reach. It may take about as long again as that took to show.
  void say_most(Planner& planner, double budget) try {
    const sampling::Plan all = posed_.problem.every_choice();
    const bool fits = sampling::affords(budget, posed_.problem.cost(all));
    const sampling::Turn turn{
        std::min(std::max(2.0, job_.limits().elapsed()), seconds_left(planning_.job()))};
    const Outcome most = fits ? planner.score(all, turn) : planner.best(budget, {}, turn);
    if (!most.plan) return;
    const bool settled = fits || most.result.status == Status::optimal;
    result_.reason += fmt::format(
        "{}the most that {}{} is {}{:.{}g}", result_.reason.empty() ? "" : "; ",
        settled ? "can be reached" : "was found", fits ? "" : " within the budget",
        most.worth.sampled ? "about " : "", most.worth.value, most.worth.sampled ? 4 : 10);
    if (most.worth.loss > 0 && most.worth.loss < 1e-6 * most.worth.value)
      result_.reason += fmt::format(", with a loss of {:.6g}", most.worth.loss);
  } catch (const LimitReached&) {
    return;  // The answer stands without it.
  } catch (const std::bad_alloc&) {
    return;
  }

  void add_forced_cost() {
    for (std::optional<double>* amount : {&result_.objective, &result_.bound}) {
      if (*amount)
        **amount = static_cast<double>(decimal_sum(std::array{**amount, posed_.forced_cost}));
    }
    if (!result_.objective || !result_.bound) return;
    result_.gap = relative_gap(*result_.bound, *result_.objective);
    if (result_.sampled) result_.sampled->low = result_.sampled->high = *result_.objective;
  }

  void record_plan(const sampling::Plan& plan) {
    std::vector<std::pair<std::uint32_t, double>> items = posed_.forced;
    for (const std::uint32_t choice : plan)
      items.emplace_back(posed_.items[choice], posed_.problem.costs[choice]);
    std::ranges::sort(items);
    const network::Column* labels = network::label_column(graph_);
    for (const auto& [item, cost] : items) {
      const network::Edge* edge = posed_.problem.chooses_seeds ? nullptr : &graph_.edges[item];
      Pick& pick =
          result_.plan.emplace_back(Pick{{}, {}, edge != nullptr ? edge->row + 1 : 0, cost});
      for (const network::Node node :
           edge != nullptr ? std::vector{edge->from, edge->to} : std::vector{item}) {
        pick.nodes.emplace_back(graph_.name(node));
        pick.labels.emplace_back(labels != nullptr && labels->cells[node] != graph_.name(node)
                                     ? labels->cells[node]
                                     : "");
      }
      result_.strategy.push_back(edge != nullptr ? pick.nodes[0] + " - " + pick.nodes[1]
                                                 : pick.nodes[0]);
      chosen_.push_back(item);
    }
    result_.cost = static_cast<double>(decimal_sum(costs_of(posed_, plan)));
  }

  void record_worth(const sampling::Plan& plan, const Worth& worth) {
    result_.worth = worth;
    if (baseline_) result_.gain = baseline_->gain(plan, worth);
    const bool kept = keeps_budget(costs_of(posed_, plan), budget_);
    if (std::isfinite(budget_))
      result_.constraints.push_back({"budget", result_.cost, {}, budget_, kept});
    if (asked_.at_least)
      result_.constraints.push_back({"value", worth.value, asked_.at_least, {}, true});
    if (!kept && posed_.given) result_.status = Status::infeasible;
  }

  void record_queries() {
    if (chances_.targets.empty()) return;
    for (const sampling::Group& group : posed_.problem.groups) {
      for (const sampling::Target& target : group.targets) {
        const std::size_t index = result_.queries.size();
        std::string name(graph_.name(target.vertex));
        if (task_ == NetworkTask::sparsify) {
          const std::string_view source = graph_.name(group.sources[0]);
          name = posed_.turned[index] ? fmt::format("{} - {}", name, source)
                                      : fmt::format("{} - {}", source, name);
        }
        result_.queries.push_back({std::move(name), chances_.targets[index]});
      }
    }
  }

  /// What only the report asks for may take about twice as long as the plan did, or a few seconds.
  void compare(Planner& planner, const Outcome& outcome) {
    const bool searched = !posed_.given && !asked_.at_least;
    const double budget =
        searched || (posed_.given && std::isfinite(budget_)) ? budget_ : result_.cost;
    const double spare = std::max(4.0, 2 * job_.limits().elapsed());
    if (picture_ != nullptr) {
      picture_->rivals =
          rivals(planner, posed_, budget, outcome,
                 std::min(spare, seconds_left(planning_.job()) / 2), planning_.job().limits());
    }
    if (!asked_.curve && picture_ == nullptr) return;
    const double seconds = asked_.curve ? seconds_left(planning_.job())
                                        : std::min(spare, seconds_left(planning_.job()));
    const Curve curve = budget_curve(planner, posed_, budget, searched ? &outcome : nullptr,
                                     asked_.curve ? most_points_asked : most_points_shown, seconds,
                                     planning_.job().limits());
    result_.curve = curve.points;
    if (!curve.better) return;
    confirm_plan(posed_.problem, *curve.better, budget_left(posed_, budget),
                 curve.points.back().best, {});
    adopt(planner, *curve.better, curve.points.back());
  }

  /// Replaces the plan of a stopped search by one that the curve came upon.
  void adopt(Planner& planner, const sampling::Plan& plan, const CurvePoint& point) {
    try {
      within_memory([&] { chances_ = planner.chances(plan, picture_ != nullptr); });
    } catch (const LimitReached&) {
      chances_ = {};
    }
    chosen_.clear();
    result_.plan.clear();
    result_.strategy.clear();
    result_.queries.clear();
    result_.constraints.clear();
    result_.objective = point.best.value;
    result_.bound = point.bound;
    result_.gap = relative_gap(point.bound, point.best.value);
    record_plan(plan);
    record_worth(plan, point.best);
    record_queries();
  }

  NetworkTask task_;
  const NetworkProblem& asked_;
  const Job& job_;
  Picture* picture_;
  double budget_;
  network::Graph graph_;
  Posed posed_;
  Step planning_;
  std::optional<Baseline> baseline_;
  NetworkResult result_;
  std::vector<std::uint32_t> chosen_;  // Items, in rising order.
  sampling::Sampler::Chances chances_;
};

}  // namespace

NetworkResult run_network(NetworkTask task, const NetworkProblem& problem, const Options& options,
                          Picture* picture) {
  return within_memory([&] {
    const Job job(options);
    check_usage(task, problem, options);
    try {
      return Run(task, problem, job, picture).run();
    } catch (const Unfit&) {
      if (problem.linear_threshold) blame_options_for_thresholds(job);
      throw;
    }
  });
}

NetworkResult spread(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::spread, problem, options);
}

NetworkResult reinforce(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::reinforce, problem, options);
}

NetworkResult sparsify(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::sparsify, problem, options);
}

NetworkResult mine(const NetworkProblem& problem, const Options& options) {
  return run_network(NetworkTask::mine, problem, options);
}

}  // namespace oddsmith
