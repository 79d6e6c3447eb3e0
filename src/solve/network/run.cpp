#include "solve/network/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "read/network/finder.hpp"
#include "read/problem/load.hpp"
#include "solve/methods/methods.hpp"
#include "solve/network/curve.hpp"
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
  const double finish = passes * edge_seconds * static_cast<double>(given.graph.edges.size());
  const double left = job.limits().seconds_left();
  return std::clamp(left + tolerated_overrun - finish, left / 2, left);
}

/// Compares plans with choosing nothing. It is made before the search, which may use up the time.
class Baseline {
 public:
  Baseline(const Posed& posed, Questions& questions, const Job& job, const Limits& limits)
      : posed_(posed), questions_(&questions) {
    if (!posed.evident_baseline) {
      if (posed.unforced) {
        all_.costs.resize(posed.items.size() + posed.forced.size());
        questions_ = &unforced_.emplace(*posed.unforced, all_, job, limits);
      }
      questions_->prepare_gains();
    }
    known_ = posed.evident_baseline ? posed.evident_baseline : questions_->exact_baseline();
    questions.set_baseline(known_);
  }

  /// It has a bound if the outcome is that of a search for the best plan.
  [[nodiscard]] Gain gain(const Outcome& outcome, bool is_best, const Limits& limits) const {
    Gain gain = without_bound(outcome, limits);
    const std::optional<double> bound = outcome.result.bound;
    gain.bound.reset();
    if (!is_best || !bound) return gain;
    const auto most = [](const Gain& each) {
      return each.sampled ? each.sampled->high : each.value;
    };
    double limit = most(gain) + std::max(0.0, *bound - outcome.value.value);
    if (outcome.gain && known_) limit = *bound - *known_;
    // A sampler's bound is on what can be added to the forced choices.
    if (outcome.gain && outcome.gain->bound && posed_.forced.empty()) {
      limit = std::min(*outcome.gain->bound, *bound - known_.value_or(0));
    } else if (outcome.gain && !known_) {
      limit = outcome.gain->bound.value_or(*bound) +
              most(questions_->gain(with_forced({}), outcome.value, {limits.seconds_left()}));
    }
    gain.bound = std::max(limit, gain.value);
    gain.gap = gain_gap(*gain.bound, gain.sampled ? gain.sampled->low : gain.value);
    return gain;
  }

 private:
  [[nodiscard]] Plan with_forced(Plan plan) const {
    for (std::size_t forced = posed_.items.size(); forced < all_.costs.size(); ++forced)
      plan.push_back(static_cast<std::uint32_t>(forced));
    return plan;
  }

  [[nodiscard]] Gain without_bound(const Outcome& outcome, const Limits& limits) const {
    const Worth& value = outcome.value;
    if (const std::optional<double> known = posed_.evident_baseline) {
      Gain gain{*known, std::max(0.0, value.value - *known), value.sampled};
      if (!gain.sampled) return gain;
      for (double* end : {&gain.sampled->low, &gain.sampled->high})
        *end = std::max(0.0, *end - *known);
      return gain;
    }
    if (outcome.gain && !unforced_ && !known_) return *outcome.gain;
    return questions_->gain(with_forced(outcome.plan.value()), value, {limits.seconds_left() / 2});
  }

  const Posed& posed_;
  Questions* questions_;
  Choices all_;
  std::optional<Questions> unforced_;
  std::optional<double> known_;
};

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
    if (picture_ != nullptr) {
      draw_network(graph_, *posed_.model.network, given_.task, chosen_, chances_.targets,
                   chances_.vertices, *picture_);
    }
    result_.nodes = graph_.size();
    result_.edges = graph_.edges.size();
    result_.directed = graph_.is_directed();
    for (const std::string& note : graph_.notes) result_.notes.push_back(spelt(note));
    result_.columns = given_.columns;
    result_.weight_at_sources = posed_.weight_at_sources;
    result_.stats.seconds = job_.limits().elapsed();
    return std::move(result_);
  }

 private:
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
        names.emplace_back(graph_.name(posed_.items[choice]));
        chosen_.push_back(posed_.items[choice]);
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
    const Slice slice{limits_.seconds_left() * (given_.curve ? 0.5 : compares_ ? 0.7 : 0.97)};
    const Outcome outcome = found != nullptr  ? adopted(*found)
                            : posed_.given    ? questions_.score(*posed_.given, slice)
                            : given_.at_least ? questions_.cheapest(*given_.at_least, left, slice)
                                              : questions_.best(left, {}, slice);
    record(outcome, baseline);
    if (given_.at_least && result_.status == Status::infeasible) say_most(left);
    if (!outcome.plan) return;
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

  /// For a value that is out of reach. It may take about as long again as that took to show, and
  /// the answer stands without it.
  void say_most(double budget) {
    const Plan all = posed_.choices.every_choice();
    const bool fits = affords(budget, posed_.choices.cost(all));
    const Slice slice{std::max(2.0, job_.limits().elapsed())};
    Outcome most;
    attempt(
        [&] { most = fits ? questions_.score(all, slice) : questions_.best(budget, {}, slice); });
    if (!most.plan) return;
    const bool settled = fits || most.result.status == Status::optimal;
    result_.reason += fmt::format(
        "{}the most that {}{} is {}{:.{}g}", result_.reason.empty() ? "" : "; ",
        settled ? "can be reached" : "was found", fits ? "" : " within the budget",
        most.value.sampled ? "about " : "", most.value.value, most.value.sampled ? 4 : 10);
    if (most.value.loss > 0 && most.value.loss < 1e-6 * most.value.value)
      result_.reason += fmt::format(", with a loss of {:.6g}", most.value.loss);
  }

  void record(const Outcome& outcome, const Baseline& baseline) {
    static_cast<Result&>(result_) = outcome.result;
    result_.strategy.clear();
    result_.constraints.clear();
    if (given_.at_least) add_forced_cost();
    if (!outcome.plan) return;
    record_plan(*outcome.plan);
    result_.worth = outcome.value;
    result_.gain = baseline.gain(outcome, !posed_.given && !given_.at_least, limits_);
    const bool kept = keeps_budget(posed_.costs_with(*outcome.plan), given_.budget);
    if (std::isfinite(given_.budget))
      result_.constraints.push_back({"budget", result_.cost, {}, given_.budget, kept});
    if (given_.at_least)
      result_.constraints.push_back({"value", outcome.value.value, given_.at_least, {}, true});
    if (!kept && posed_.given) result_.status = Status::infeasible;
    if (!given_.queries && picture_ == nullptr) return;
    chances_ = questions_.chances(outcome, compares_);
    record_queries();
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
    std::vector<std::pair<std::uint32_t, double>> items = posed_.forced;
    for (const std::uint32_t choice : plan)
      items.emplace_back(posed_.items[choice], posed_.choices.costs[choice]);
    std::ranges::sort(items);
    const network::Column* labels = network::label_column(graph_);
    chosen_.clear();
    result_.plan.clear();
    for (const auto& [item, cost] : items) {
      const network::Edge* edge = chooses_seeds(given_.task) ? nullptr : &graph_.edges[item];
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
    result_.cost = static_cast<double>(decimal_sum(posed_.costs_with(plan)));
  }

  void record_queries() {
    const Network& network = *posed_.model.network;
    for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
      for (; event < end && !chances_.targets.empty(); ++event) {
        std::string name(graph_.name(network.events[event]));
        if (given_.task == NetworkTask::sparsify) {
          const std::string_view source = graph_.name(sources[0]);
          name = posed_.turned[event] ? fmt::format("{} - {}", name, source)
                                      : fmt::format("{} - {}", source, name);
        }
        result_.queries.push_back({std::move(name), chances_.targets[event]});
      }
    }
  }

  /// What only the report asks for may take about twice as long as the plan did, or a few seconds.
  Curve compare(const Outcome& outcome) {
    if (!given_.curve && !compares_) return {};
    const bool searched = !posed_.given && !given_.at_least;
    const double budget =
        searched || (posed_.given && std::isfinite(given_.budget)) ? given_.budget : result_.cost;
    const double spare = std::max(4.0, 2 * job_.limits().elapsed());
    if (compares_) {
      picture_->rivals = rivals(questions_, posed_, budget, outcome,
                                Limits(limits_, std::min(spare, limits_.seconds_left() / 2)));
    }
    return budget_curve({std::bind_front(&Questions::best, &questions_),
                         std::bind_front(&Questions::score, &questions_),
                         std::bind_front(&Questions::greedy, &questions_)},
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
  sampling::Sampler::Chances chances_;
};

}  // namespace

NetworkCase::NetworkCase(NetworkTask its_task, const NetworkProblem& asked, const Job& job)
    : task(its_task),
      budget(asked.budget.value_or(job.options().budget ? static_cast<double>(*job.options().budget)
                                                        : unlimited)),
      at_least(asked.at_least),
      curve(asked.curve),
      queries(asked.queries),
      threshold(asked.threshold),
      min_support(asked.min_support) {
  static_cast<void>(find_method(job.options().method));
  check_usage(task, asked, job.options());
  graph = load_network(asked, job.limits());
  posed = pose(task, asked, graph, job.limits());
  columns = account_for_columns(asked, graph, chooses_seeds(task));
  for (const std::string& note : graph.notes) job.warn({graph.file}, note, "note");
}

NetworkResult solve_network(const NetworkCase& given, const Job& job, Picture* picture,
                            const Result* found) {
  return NetworkRun(given, job, picture).run(found);
}

}  // namespace oddsmith
