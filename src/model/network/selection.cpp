#include "model/network/selection.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "model/network/normal_form.hpp"
#include "support/decimal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

/// By decision: what it takes off the form. Nothing if one adds to it.
std::optional<std::vector<double>> charges(const Form& form, std::size_t decisions) {
  std::vector<double> amounts(decisions);
  for (const auto [decision, weight] : form.decisions) {
    if (weight > 0) return std::nullopt;
    amounts[decision] = -weight;
  }
  return amounts;
}

/// What the one row on decisions alone lets them take, as it was stated.
double stated_budget(const Problem& problem) {
  const Goal& goal = problem.goal();
  for (std::size_t i = 0; i < goal.sums.size(); ++i) {
    if (!goal.sums[i].events.empty() || goal.sums[i].decisions.empty()) continue;
    const auto& [sum, lower, upper, disjunction] = problem.model().constraints[i];
    const double constant = goal.sums[i].constant;
    if (std::isfinite(upper)) return static_cast<double>(decimal_sum(std::array{upper, -constant}));
    if (std::isfinite(lower)) return static_cast<double>(decimal_sum(std::array{constant, -lower}));
  }
  return static_cast<double>(problem.model().budget.value_or(0));
}

/// Fills in all that concerns the decisions, and returns the form with the probabilities.
Refusable<const Form*> read_sums(const Problem& problem, Selection& selection) {
  const Goal& goal = problem.goal();
  const Row* budget = nullptr;
  const Row* value = nullptr;
  for (const Row& row : goal.rows) {
    const bool is_direct = row.form.events.empty();
    if (is_direct && row.form.decisions.empty() && row.form.constant >= row.floor) continue;
    if (std::exchange(is_direct && !row.form.decisions.empty() ? budget : value, &row) != nullptr)
      return Refusal("the program has more than one constraint");
  }
  auto prices = charges(goal.objective, goal.objective.decisions.empty() ? 0 : goal.decision_count);
  auto costs = budget != nullptr ? charges(budget->form, goal.decision_count)
                                 : std::vector<double>(goal.decision_count, 1);
  if (!prices || !costs) return Refusal("a decision is rewarded or called for in itself");
  if (budget != nullptr) selection.budget = stated_budget(problem);
  if (selection.budget < 0) return Refusal("no strategy keeps the constraint");
  if (value == nullptr) {
    selection.costs = std::move(*costs);
    selection.prices = std::move(*prices);
    return &goal.objective;
  }
  if (!goal.objective.events.empty() || !value->form.decisions.empty()) {
    return Refusal(
        "a constraint on probabilities comes with another uncertain sum, or with decisions in it");
  }
  prices->resize(goal.decision_count);
  if (budget != nullptr && costs != prices)
    return Refusal("the program has more than one constraint");
  selection.costs = std::move(*prices);
  selection.at_least = value->floor - value->form.constant;
  return &value->form;
}

Refusable<std::shared_ptr<const Network>> links_of(const Problem& problem, const Limits& limits) {
  if (problem.model().network) return problem.model().network;
  const Refusable<Network>& network = problem.network(limits);
  if (!network) return network.refusal();
  if (network->counts_unfed) return Refusal("a probability is to be kept low");
  std::optional<Network> split = with_single_decisions(*network);
  if (!split) return Refusal("some decisions do not just add chances to a link");
  split->groups = {{{}, static_cast<std::uint32_t>(split->events.size())}};
  return std::make_shared<const Network>(std::move(*split));
}

}  // namespace

Refusable<Selection> as_selection(const Problem& problem, const Limits& limits) {
  if (!problem.model().evidence.empty()) return Refusal("the program has evidence");
  Selection selection;
  const Refusable<const Form*> value = read_sums(problem, selection);
  if (!value) return value.refusal();
  std::vector<double> weights(problem.goal().events.size());
  for (const auto [event, weight] : (*value)->events) {
    if (weight < 0) return Refusal("a probability is to be kept low");
    weights[event] = weight;
  }
  const auto links = links_of(problem, limits);
  if (!links) return links.refusal();
  const Network& network = *(selection.network = *links);

  for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
    Selection::Group& group = selection.groups.emplace_back(Selection::Group{sources, {}});
    group.sources.push_back(network.size());
    for (; event < end; ++event) group.targets.push_back({network.events[event], weights[event]});
  }
  selection.chooses_seeds = network.groups.size() == 1 && network.groups[0].sources.empty();
  for (std::size_t link = 0; link < network.links.size() && selection.chooses_seeds; ++link) {
    selection.chooses_seeds =
        network.links[link].tail == Network::source || network.coins.decision(link) == no_decision;
  }
  return selection;
}

bool keeps_budget(std::span<const double> costs, double budget) {
  if (std::isinf(budget)) return true;
  std::vector<double> terms(costs.begin(), costs.end());
  terms.push_back(-budget);
  const long double excess = decimal_sum(terms);
  return excess <= 0 || excess <= decimal_doubt(terms);
}

Plan plan_of(const Strategy& strategy) {
  Plan plan;
  for (std::uint32_t choice = 0; choice < strategy.size(); ++choice) {
    if (strategy[choice] == 1) plan.push_back(choice);
  }
  return plan;
}

double Selection::total_weight() const {
  double total = 0;
  for (const Group& group : groups) {
    for (const Target& target : group.targets) total += target.weight;
  }
  return total;
}

bool Selection::has_links_only_if_chosen() const {
  const auto ends = [&](std::size_t link) -> std::pair<Vertex, Vertex> {
    return std::minmax(network->links[link].head, network->links[link].tail);
  };
  std::vector<std::pair<Vertex, Vertex>> gaps;
  for (std::size_t link = 0; link < network->links.size(); ++link) {
    if (network->coins.decision(link) != no_decision && network->coins.chance(link) == 0)
      gaps.push_back(ends(link));
  }
  if (chooses_seeds && gaps.size() == costs.size() && !gaps.empty() &&
      static_cast<std::size_t>(
          std::ranges::count(network->links, Network::source, &Network::Link::tail)) == gaps.size())
    return true;
  // A program may raise a link by means of a second one beside it.
  sort_distinct(gaps);
  std::vector<bool> is_joined(gaps.size());
  const auto is_from_source = [&](const auto& gap) { return gap.second == Network::source; };
  const bool only_seeds = std::ranges::all_of(gaps, is_from_source);
  for (std::size_t link = 0; link < network->links.size() && !gaps.empty(); ++link) {
    if ((only_seeds && !is_from_source(ends(link))) || network->coins.chance(link) == 0) continue;
    const auto found = std::ranges::lower_bound(gaps, ends(link));
    if (found != gaps.end() && *found == ends(link)) is_joined[found - gaps.begin()] = true;
  }
  return std::ranges::count(is_joined, false) > 0;
}

bool Choices::costs_are_one() const { return std::ranges::count(costs, 1) == std::ssize(costs); }

Plan Choices::every_choice() const {
  Plan plan(costs.size());
  std::iota(plan.begin(), plan.end(), 0U);
  return plan;
}

double Choices::cost(const Plan& plan) const {
  long double total = 0;
  for (const std::uint32_t choice : plan) total += costs[choice];
  return static_cast<double>(total);
}

double Selection::price(const Plan& plan) const {
  double total = 0;
  for (const std::uint32_t choice : plan) total += price(choice);
  return total;
}

Plan Choices::first_that_fit(const Plan& order, double budget) const {
  Plan plan;
  double spent = 0;
  for (const std::uint32_t choice : order) {
    if (!affords(budget, spent + costs[choice])) continue;
    spent += costs[choice];
    plan.push_back(choice);
  }
  return plan;
}

Plan Choices::within(Plan plan, double budget) const {
  std::vector<double> own;
  for (const std::uint32_t choice : plan) own.push_back(costs[choice]);
  while (!plan.empty() && !keeps_budget(std::span(own).first(plan.size()), budget)) plan.pop_back();
  return plan;
}

Strategy Choices::marks(const Plan& plan) const {
  Strategy made(costs.size());
  for (const std::uint32_t choice : plan) made[choice] = 1;
  return made;
}

double Choices::cost_grain() const {
  std::int64_t grain = 0;
  for (const double cost : costs) {
    const double millionths = cost * 1e6;
    if (millionths > 1e18 || std::abs(millionths - std::round(millionths)) > 1e-13 * millionths) {
      return 0;
    }
    grain = std::gcd(grain, static_cast<std::int64_t>(std::llround(millionths)));
  }
  return static_cast<double>(grain) / 1e6;
}

Knapsack fractional_knapsack(std::span<const double> gains, std::span<const double> costs,
                             double budget) {
  std::vector<std::pair<double, std::size_t>> heap;
  for (std::size_t i = 0; i < gains.size(); ++i) {
    if (gains[i] > 0 && affords(budget, costs[i])) heap.emplace_back(yield(gains[i], costs[i]), i);
  }
  std::ranges::make_heap(heap);
  double total = 0;
  for (double left = with_rounding(budget); !heap.empty(); heap.pop_back()) {
    std::ranges::pop_heap(heap);
    const std::size_t best = heap.back().second;
    if (costs[best] > left) return {total + gains[best] * left / costs[best], heap.back().first};
    total += gains[best];
    left -= costs[best];
  }
  return {total};
}

Plan best_by_yield(const std::vector<double>& gains, const std::vector<double>& costs, Plan choices,
                   double cost, std::size_t more) {
  const auto key = [&](std::uint32_t choice) {
    return std::pair(yield(gains[choice], costs[choice]), ~choice);
  };
  std::ranges::make_heap(choices, {}, key);
  auto end = choices.end();
  for (; end != choices.begin() && (cost > 0 || more-- > 0); --end) {
    cost -= costs[choices[0]];
    std::ranges::pop_heap(choices.begin(), end, {}, key);
  }
  return {choices.rbegin(), std::make_reverse_iterator(end)};
}

}  // namespace oddsmith
