#include "api/network/program.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "api/conclusion.hpp"
#include "api/describe.hpp"
#include "api/network/plan_check.hpp"
#include "api/network/planner.hpp"
#include "api/network/step.hpp"
#include "compile/network/recognise.hpp"
#include "compile/unfit.hpp"
#include "support/decimal.hpp"
#include "support/invariant.hpp"

namespace oddsmith {
namespace {

void require_fit(bool sound, const char* obstacle) {
  if (!sound) throw Unfit(obstacle);
}

/// By decision: what it takes off the form.
std::vector<double> charges(const Form& form, std::size_t decisions) {
  std::vector<double> amounts(decisions);
  for (const auto [decision, weight] : form.decisions) {
    require_fit(weight <= 0, "a decision is rewarded or called for in itself");
    amounts[decision] = -weight;
  }
  return amounts;
}

/// What the one row of the goal lets the decisions take, as it was stated.
double budget_of(const Model& model, const Goal& goal) {
  for (std::size_t i = 0; i < goal.sums.size(); ++i) {
    const auto& [sum, lower, upper, disjunction] = model.constraints[i];
    const double constant = goal.sums[i].constant;
    if (std::isfinite(upper)) return static_cast<double>(decimal_sum(std::array{upper, -constant}));
    if (std::isfinite(lower)) return static_cast<double>(decimal_sum(std::array{constant, -lower}));
  }
  return static_cast<double>(model.budget.value_or(0));
}

/// A coin is a set of parallel links if each decision gives it an independent further chance.
void add_links(sampling::Link link, const Coin& coin, std::vector<sampling::Link>& links) {
  const Probability off = coin.odds[0].off;
  for (std::size_t option = 1; option < coin.odds.size(); ++option) {
    const std::size_t lowest = std::size_t{1} << static_cast<unsigned>(std::countr_zero(option));
    const Probability product = coin.odds[option - lowest].off * coin.odds[lowest].off;
    require_fit(coin.odds[option].off <= off &&
                    std::abs(coin.odds[option].off * off - product) <= 1e-12L * product,
                "some decisions do not just add chances to a link");
  }
  link.raised = link.chance = static_cast<double>(coin.odds[0].on);
  if (coin.decisions.empty() || off == 0) return links.push_back(link);
  for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
    const Odds& alone = coin.odds[std::size_t{1} << i];
    link.choice = coin.decisions[i];
    link.raised =
        std::max(link.chance, static_cast<double>(i == 0 ? alone.on : 1 - alone.off / off));
    links.push_back(link);
    link.chance = 0;
  }
}

}  // namespace

NetworkProgram::NetworkProgram(const Task& task)
    : task_(task), goal_(make_goal(task.model, task.negations)), budget_(unlimited) {
  require_fit(!task.job.options().all, "every strategy is to be listed");
  require_fit(task.model.evidence.empty(), "the program has evidence");
  read_sums();
  read_links();
}

void NetworkProgram::read_sums() {
  require_fit(goal_.rows.size() <= 1, "the program has more than one constraint");
  value_ = &goal_.objective;
  problem_.costs.assign(goal_.decision_count, 1);
  const Row* row = goal_.rows.empty() ? nullptr : goal_.rows.data();
  if (row != nullptr && !row->form.events.empty()) {
    require_fit(
        goal_.objective.events.empty() && row->form.decisions.empty(),
        "a constraint on probabilities comes with another uncertain sum, or with decisions in it");
    value_ = &row->form;
    at_least_ = row->floor - row->form.constant;
    problem_.costs = charges(goal_.objective, goal_.decision_count);
    return;
  }
  if (!goal_.objective.decisions.empty())
    problem_.prices = charges(goal_.objective, goal_.decision_count);
  if (row == nullptr) return;
  problem_.costs = charges(row->form, goal_.decision_count);
  budget_ = budget_of(task_.model, goal_);
  require_fit(budget_ >= 0, "no strategy keeps the constraint");
}

/// A program's paths lead to the source, and those of sampling from it.
void NetworkProgram::read_links() {
  const Network network = recognise_network(task_.model, goal_.events, task_.job.limits());
  require_fit(!network.counts_unfed, "a probability is to be kept low");
  const auto source = static_cast<Vertex>(network.component.size());
  problem_.vertices = source + 1;
  for (std::size_t i = 0; i < network.links.size(); ++i) {
    const auto [from, to, two_way] = network.links[i];
    add_links({to == Network::source ? source : to, from, sampling::no_choice, two_way},
              network.coins[i], problem_.links);
  }
  problem_.chooses_seeds = std::ranges::all_of(problem_.links, [&](const sampling::Link& link) {
    return link.choice == sampling::no_choice || link.from == source;
  });
  sampling::Group& group = problem_.groups.emplace_back(sampling::Group{{source}, {}});
  for (const Vertex vertex : network.events) group.targets.push_back({vertex, 0});
  for (const auto [event, weight] : value_->events) {
    require_fit(weight >= 0, "a probability is to be kept low");
    group.targets[event].weight = weight;
  }
}

/// Each constraint is judged afresh from the model; that on the value, at the interval's low end.
void NetworkProgram::describe(const sampling::Plan& plan, const std::vector<double>& chances,
                              const Worth& worth, Result& result) const {
  const Model& model = task_.model;
  const Strategy strategy = problem_.marks(plan);
  const bool has_chances = chances.size() == goal_.events.size();
  result.strategy = names_of(model, strategy);
  for (std::size_t i = 0; i < model.queries.size() && has_chances; ++i) {
    result.queries.push_back({model.queries[i].name, goal_.queries[i].value(strategy, chances)});
  }
  if (model.budget) {
    result.constraints.push_back({"budget",
                                  static_cast<double>(plan.size()),
                                  {},
                                  static_cast<double>(*model.budget),
                                  std::ssize(plan) <= *model.budget});
  }
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    const Constraint& constraint = model.constraints[i];
    const Form& form = goal_.sums[i];
    const double direct = form.direct_value(strategy);
    const double sign = form.events.empty()               ? 0
                        : std::isfinite(constraint.lower) ? 1
                        : std::isfinite(constraint.upper) ? -1
                                                          : 0;
    const double assured = worth.sampled ? worth.sampled->low : worth.value;
    const double value =
        sign == 0 && has_chances ? form.value(strategy, chances) : direct + sign * worth.value;
    add_constraint(constraint, value, meets(constraint, form, direct + sign * assured), result);
  }
  ensure(std::ranges::all_of(result.constraints, &ConstraintResult::met),
         "a sampled strategy keeps its constraints");
}

Result NetworkProgram::sample(const std::string& reason) const {
  const std::unique_ptr<Planner> planner = sampling_planner(problem_, reason, task_.job);
  const sampling::Turn turn{0.9 * seconds_left(task_.job)};
  Outcome outcome =
      at_least_ ? planner->cheapest(*at_least_, unlimited, turn) : planner->best(budget_, {}, turn);
  Result& result = outcome.result;
  const auto in_model = [&](double amount) {
    const double maximised = goal_.objective.constant + (at_least_ ? -amount : amount);
    return (task_.model.minimize ? -maximised : maximised) + 0.0;
  };
  if (result.bound) result.bound = in_model(*result.bound);
  if (!outcome.plan || !result.objective || !result.bound || !result.sampled) return result;
  result.objective = in_model(*result.objective);
  result.gap = relative_gap(*result.bound, *result.objective);
  Sampled& sampled = *result.sampled;
  std::tie(sampled.low, sampled.high) =
      std::minmax({in_model(sampled.low), in_model(sampled.high)});
  confirm_plan(problem_, *outcome.plan, budget_, outcome.worth, at_least_);
  describe(*outcome.plan, planner->chances(*outcome.plan, false).targets, outcome.worth, result);
  return result;
}

}  // namespace oddsmith
