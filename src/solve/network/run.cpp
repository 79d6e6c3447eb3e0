#include "solve/network/run.hpp"

#include <algorithm>
#include <array>

#include "read/problem/load.hpp"
#include "read/problem/scenarios.hpp"
#include "solve/methods/methods.hpp"
#include "solve/network/baseline.hpp"
#include "solve/network/curve.hpp"
#include "solve/network/picks.hpp"
#include "solve/network/shortfall.hpp"
#include "support/decimal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t most_points_asked = 200;
constexpr std::size_t most_points_shown = 25;

/// Leaves time for the passes over the network that cannot stop: the sampled world that is under
/// way, the two that any estimate needs, and the drawing.
double seconds_to_plan(const NetworkCase& given, bool draws, const Job& job) {
  constexpr double edge_seconds = 2e-7;  // In one pass.
  const double passes = (chooses_seeds(given.task) ? 2 : 6) + (draws ? 1 : 0);
  const double finish =
      passes * edge_seconds *
      static_cast<double>(given.graph.edges.size() * given.posed.scenarios.size());
  const double left = job.limits().seconds_left();
  return std::clamp(left + tolerated_overrun - finish, left / 2, left);
}

class NetworkRun {
 public:
  NetworkRun(const NetworkCase& given, const Job& job, Picture* picture)
      : given_(given),
        graph_(given.graph),
        posed_(given.posed),
        job_(job),
        picture_(picture),
        compares_(picture != nullptr && picture->compares),
        limits_(job.limits(), seconds_to_plan(given, picture != nullptr, job)),
        questions_(posed_.model, posed_.choices, job, limits_) {}

  NetworkResult run(const Result* found) && {
    given_.task == NetworkTask::mine ? list_itemsets() : plan(found);
    if (picture_ != nullptr) draw_network(given_, chosen_, before_, after_, *picture_);
    if (given_.task == NetworkTask::block) turn_result();
    result_.has_upgrades = !posed_.items.upgrades.empty();
    result_.has_ends = posed_.has_ends;
    result_.nodes = graph_.size();
    result_.edges = graph_.edges.size();
    result_.directed = graph_.is_directed();
    for (const std::string& note : graph_.notes) result_.notes.push_back(spelt(note));
    result_.columns = given_.columns;
    result_.weight_at_sources = posed_.targets.weight_at_sources;
    result_.stats.seconds = job_.limits().elapsed();
    return std::move(result_);
  }

 private:
  void turn_result() {
    const auto total = static_cast<double>(decimal_sum(posed_.targets.weights));
    turn_to_reached(total, result_);
    // No plan spares a source that cannot fail.
    const Targets& targets = posed_.targets;
    double sure = 0;
    for (std::size_t i = 0; i < targets.weights.size() && given_.stated.node_probability.empty();
         ++i)
      sure += std::ranges::binary_search(targets.groups[0].sources, targets.nodes[i])
                  ? targets.weights[i]
                  : 0;
    for (std::optional<double>* bound : {&result_.bound, &result_.certain_bound}) {
      if (*bound && result_.objective)
        *bound = std::max(**bound, std::min(sure, *result_.objective));
    }
    if (result_.bound && result_.objective)
      result_.gap = relative_gap(*result_.bound, *result_.objective);
    for (std::size_t i = 0; picture_ != nullptr && i < picture_->rivals.size(); ++i)
      turn_to_reached(total, picture_->rivals[i].worth);
  }

  void list_itemsets() {
    Answer mined =
        questions_.mine(given_.threshold, given_.budget, posed_.transactions, given_.min_support);
    static_cast<Result&>(result_) = std::move(mined.result);
    result_.objective = result_.bound = result_.gap = std::nullopt;
    result_.constraints.clear();
    std::ranges::sort(mined.listed, [](const Plan& a, const Plan& b) {
      return a.size() != b.size() ? a.size() < b.size() : a < b;
    });
    auto& solutions = result_.solutions.emplace();
    for (const Plan& set : mined.listed) {
      std::vector<std::string>& names = solutions.emplace_back();
      for (const std::uint32_t choice : set) {
        names.emplace_back(graph_.name(posed_.item_of[choice]));
        chosen_.push_back(posed_.item_of[choice]);
      }
    }
    sort_distinct(chosen_);
  }

  void plan(const Result* found) {
    if (!keeps_budget(posed_.costs_with({}), given_.budget)) {
      result_.status = Status::infeasible;
      result_.method = job_.options().method;
      result_.reason = "the forced choices cost more than the budget";
      result_.constraints.push_back({"budget", posed_.forced_cost(), {}, given_.budget, false});
      return;
    }
    const Baseline baseline(posed_, questions_, job_, limits_);
    const double left = posed_.budget_left(given_.budget);
    const Slice slice{limits_.seconds_left() * (given_.curve        ? 0.5
                                                : compares_         ? 0.7
                                                : given_.importance ? 0.88
                                                                    : 0.97)};
    const Outcome outcome = found != nullptr  ? adopted(*found)
                            : posed_.given    ? questions_.score(*posed_.given, slice)
                            : given_.at_least ? questions_.cheapest(*given_.at_least, left, slice)
                                              : questions_.best(left, {}, slice);
    record(outcome, baseline);
    if (!outcome.plan) return explain(left);
    add_details(outcome, baseline);
    const Curve curve = compare(outcome);
    result_.curve = curve.points;
    // The plan of a stopped search gives way to a better one that the curve came upon.
    if (!curve.better) return;
    attempt([&] {
      Outcome better = questions_.score(*curve.better, {});
      better.result = outcome.result;
      better.result.objective = better.value.value;
      if (better.result.sampled)
        better.result.sampled->low = better.result.sampled->high = better.value.value;
      set_status(better.result, true, false,
                 std::min(curve.points.back().bound, outcome.result.bound.value_or(unlimited)), 1);
      record(better, baseline);
      add_details(better, baseline);
    });
  }

  Outcome adopted(const Result& found) {
    Outcome outcome;
    if (found.objective) {
      Plan plan;
      for (const std::string& number : found.strategy)
        plan.push_back(static_cast<std::uint32_t>(std::stoul(number)));
      outcome = questions_.score(plan, {});
    }
    outcome.result = found;
    return outcome;
  }

  void explain(double budget) {
    if (!result_.stopped.empty() && result_.status != Status::infeasible) {
      if (!posed_.targets.required.empty())
        result_.reason = "no plan was yet shown to meet the requirements";
      return;
    }
    if (!posed_.targets.required.empty() && say_unmet(posed_, budget, job_, limits_, result_))
      return;
    if (given_.at_least && result_.status == Status::infeasible)
      say_most(posed_, budget, job_, limits_, result_);
    if (result_.sampled && result_.status == Status::unknown && result_.reason.empty())
      result_.reason = spelt("the samples could not show that a plan does what is asked; " FLAG(
          "--set sampling.effort=10") " draws more");
  }

  void record(const Outcome& outcome, const Baseline& baseline) {
    static_cast<Result&>(result_) = outcome.result;
    result_.strategy.clear();
    result_.constraints.clear();
    if (given_.at_least) add_forced_cost();
    if (!outcome.plan) return;
    record_plan(posed_.strongest(*outcome.plan));
    result_.worth = outcome.value;
    const bool is_bare = posed_.items.size() == 0 && given_.task == NetworkTask::reliability;
    if (!is_bare) result_.gain = baseline.gain(outcome, !posed_.given && !given_.at_least, limits_);
    // With nothing to choose, an exact value is the best there is.
    if (is_bare && !result_.sampled) set_status(result_, true, true, result_.objective, 1);
    const bool kept =
        keeps_budget(posed_.costs_with(posed_.strongest(*outcome.plan)), given_.budget);
    if (std::isfinite(given_.budget))
      result_.constraints.push_back({"budget", result_.cost, {}, given_.budget, kept});
    if (given_.at_least)
      result_.constraints.push_back({"value", outcome.value.value, given_.at_least, {}, true});
    for (std::size_t index = 0; ConstraintResult & level : questions_.levels(outcome)) {
      level.name = posed_.targets.required[index++].name;
      result_.constraints.push_back(std::move(level));
    }
    const auto missed = std::ranges::find(result_.constraints, false, &ConstraintResult::met);
    if (!posed_.given || missed == result_.constraints.end()) return;
    result_.status = Status::infeasible;
    result_.reason = kept ? "the plan is not shown to meet " + missed->name
                          : "the plan costs more than the budget";
  }

  /// What is not known at a limit is left out.
  void add_details(const Outcome& outcome, const Baseline& baseline) {
    if (given_.queries || picture_ != nullptr) after_ = chances_of(questions_, outcome);
    if (given_.task != NetworkTask::reliability)
      result_.queries = queries_of(posed_, graph_, after_.targets);
    const Plan plan = posed_.strongest(outcome.plan.value());
    const Plan whole = baseline.with_forced(plan);
    Questions& all = baseline.questions();
    const Limits spare = job_.grace(std::max(0.3, limits_.seconds_left() / 2));
    if (given_.importance || compares_) {
      attempt([&] {
        const auto [effects, are_exact] = all.effects(whole, {spare.seconds_left()});
        std::vector<Importance> found = importance_of(posed_, graph_, plan, effects, spare);
        result_.importance_is_sampled = !are_exact;
        (given_.importance ? result_.importance : picture_->importance) = std::move(found);
      });
    }
    if (!compares_) return;
    attempt([&] {
      before_ = chances_of(all, all.score({}, {spare.seconds_left() / 4, 0.1}));
      if (given_.task == NetworkTask::reliability) return;
      picture_->losses_after = all.losses(whole, {spare.seconds_left() / 4});
      picture_->losses_before = all.losses({}, {spare.seconds_left() / 4});
    });
  }

  ReachChances chances_of(Questions& questions, const Outcome& outcome) const {
    sampling::Chances found = questions.chances(outcome, compares_);
    ReachChances chances{std::move(found.targets), std::move(found.vertices), {}};
    for (std::size_t event = 0;
         outcome.audit && !posed_.targets.are_joint && event < outcome.audit->odds.size(); ++event)
      chances.complements.push_back(static_cast<double>(outcome.audit->odds[event].off));
    return chances;
  }

  void add_forced_cost() {
    for (std::optional<double>* amount :
         {&result_.objective, &result_.bound, &result_.certain_bound}) {
      if (*amount)
        **amount = static_cast<double>(decimal_sum(std::array{**amount, posed_.forced_cost()}));
    }
    if (!result_.objective || !result_.bound) return;
    result_.gap = relative_gap(*result_.bound, *result_.objective);
    if (result_.sampled) result_.sampled->low = result_.sampled->high = *result_.objective;
  }

  void record_plan(const Plan& plan) {
    chosen_.clear();
    result_.plan.clear();
    for (const auto& [item, cost] : items_of(posed_, plan)) {
      const Pick& pick = result_.plan.emplace_back(pick_of(posed_, graph_, item, cost));
      result_.strategy.push_back(pick.row > 0 ? pick.nodes[0] + " - " + pick.nodes[1]
                                              : pick.nodes[0]);
      chosen_.push_back(item);
    }
    result_.cost = static_cast<double>(decimal_sum(posed_.costs_with(plan)));
  }

  /// What only the report asks for may take about twice as long as the plan did, or a few seconds.
  Curve compare(const Outcome& outcome) {
    if ((!given_.curve && !compares_) || posed_.items.size() == 0) return {};
    const bool searched = !posed_.given && !given_.at_least;
    const double budget =
        searched || (posed_.given && std::isfinite(given_.budget)) ? given_.budget : result_.cost;
    const double spare = std::max(4.0, 2 * job_.limits().elapsed());
    if (compares_ && posed_.targets.required.empty()) {
      picture_->rivals = rivals(questions_, posed_, graph_, budget, outcome,
                                Limits(limits_, std::min(spare, limits_.seconds_left() / 2)));
    }
    return budget_curve({std::bind_front(&Questions::best, &questions_),
                         std::bind_front(&Questions::score, &questions_),
                         std::bind_front(&Questions::greedy, &questions_),
                         std::bind_front(&Questions::trimmed, &questions_)},
                        posed_, budget, searched ? &outcome : nullptr,
                        given_.curve ? most_points_asked : most_points_shown,
                        Limits(limits_, given_.curve ? unlimited : spare));
  }

  const NetworkCase& given_;
  const network::Graph& graph_;
  const Posed& posed_;
  const Job& job_;
  Picture* picture_;
  bool compares_;
  Limits limits_;
  Questions questions_;
  NetworkResult result_;
  std::vector<std::uint32_t> chosen_;  // Items, in rising order.
  ReachChances before_;
  ReachChances after_;
};

}  // namespace

NetworkCase::NetworkCase(NetworkTask its_task, const NetworkProblem& asked, const Job& job)
    : task(its_task),
      budget(asked.budget.value_or(job.options().budget ? static_cast<double>(*job.options().budget)
                                                        : unlimited)),
      at_least(asked.at_least),
      curve(asked.curve),
      queries(asked.queries),
      importance(asked.importance),
      threshold(asked.threshold),
      min_support(asked.min_support) {
  static_cast<void>(find_method(job.options().method));
  check_usage(task, asked, job.options());
  std::vector<Scenario> scenarios = read_scenarios(asked, job.limits());
  graph = load_network(task, asked, scenarios, job.limits());
  posed = pose(task, asked, std::move(scenarios), graph, job.limits());
  columns = account_for_columns(asked, graph, !posed.has_ends);
  stated = {asked.probability, asked.reinforced, asked.node_probability, asked.node_reinforced,
            asked.weight,      asked.adoption,   posed.forced.size(),    posed.forbidden};
  for (const std::string& note : graph.notes) job.warn({graph.file}, note, "note");
}

NetworkResult solve_network(const NetworkCase& given, const Job& job, Picture* picture,
                            const Result* found) {
  return NetworkRun(given, job, picture).run(found);
}

}  // namespace oddsmith
