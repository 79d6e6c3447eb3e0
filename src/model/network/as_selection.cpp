#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/network/normal_form.hpp"
#include "model/network/selection.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t of_budget = ~std::size_t{0};

/// By decision: what it takes off the form. Nothing if one adds to it.
std::optional<std::vector<double>> charges(const Form& form, std::size_t decisions) {
  std::vector<double> amounts(decisions);
  for (const auto [decision, weight] : form.decisions) {
    if (weight > 0) return std::nullopt;
    amounts[decision] = -weight;
  }
  return amounts;
}

/// What a row on decisions alone lets them take, as it was stated.
double stated_budget(const Problem& problem, std::size_t owner) {
  if (owner == of_budget) return static_cast<double>(problem.model().budget.value_or(0));
  const auto& [sum, lower, upper, disjunction] = problem.model().constraints[owner];
  const double constant = problem.goal().sums[owner].constant;
  return static_cast<double>(std::isfinite(upper) ? decimal_sum(std::array{upper, -constant})
                                                  : decimal_sum(std::array{constant, -lower}));
}

/// By row: the constraint that it comes from.
std::vector<std::size_t> owners_of_rows(const Problem& problem) {
  std::vector<std::size_t> owners;
  for (std::size_t index = 0; const Constraint& constraint : problem.model().constraints) {
    for (const double bound : {constraint.lower, constraint.upper}) {
      if (std::isfinite(bound)) owners.push_back(index);
    }
    ++index;
  }
  if (owners.size() < problem.goal().rows.size()) owners.insert(owners.begin(), of_budget);
  return owners;
}

void bundle(std::span<const std::uint32_t> rivals, std::size_t count, Choices& choices) {
  if (choices.bundles.empty()) {
    choices.bundles.resize(count);
    std::iota(choices.bundles.begin(), choices.bundles.end(), 0U);
  }
  for (const std::uint32_t choice : rivals) choices.bundles[choice] = choices.bundles[rivals[0]];
}

class SumReader {
 public:
  SumReader(const Problem& problem, Selection& selection)
      : problem_(problem), goal_(problem.goal()), selection_(selection) {}

  /// Fills in all but the network and the targets, and returns the form with the value.
  const Form& read() {
    const std::vector<std::size_t> owners = owners_of_rows(problem_);
    for (std::size_t index = 0; index < goal_.rows.size(); ++index)
      read_row(goal_.rows[index], owners[index]);
    find_budget();
    const std::size_t count = goal_.decision_count;
    auto prices = charges(goal_.objective, goal_.objective.decisions.empty() ? 0 : count);
    auto costs = budget_ != nullptr ? charges(budget_->form, count) : std::vector<double>(count, 1);
    if (!prices || !costs) throw Refusal("a decision is rewarded or called for in itself");
    if (selection_.budget < 0) throw Refusal("no strategy keeps the constraint");
    selection_.constant = goal_.objective.constant;
    if (value_ == nullptr) {
      selection_.costs = std::move(*costs);
      selection_.prices = std::move(*prices);
      return goal_.objective;
    }
    prices->resize(count);
    if (budget_ != nullptr && costs != prices) throw several_budgets();
    selection_.costs = std::move(*prices);
    selection_.at_least = value_->floor - value_->form.constant;
    return value_->form;
  }

 private:
  static Refusal several_budgets() {
    return Refusal("the program has more than one constraint on its decisions");
  }

  /// A network's value may have no weight at all, and is the objective none the less.
  [[nodiscard]] bool seeks_least_cost() const {
    return !problem_.model().network || problem_.model().minimize;
  }

  void read_row(const Row& row, std::size_t owner) {
    const Form& form = row.form;
    if (form.events.empty() && form.decisions.empty() && form.constant >= row.floor) return;
    if (form.events.empty() && !form.decisions.empty()) return read_direct_row(row, owner);
    if (!form.decisions.empty()) throw Refusal("a constraint on probabilities has decisions in it");
    if (goal_.objective.events.empty() && value_ == nullptr && seeks_least_cost()) {
      value_ = &row;
      return;
    }
    if (std::ranges::any_of(form.events, [](const Weighted& term) { return term.weight < 0; }))
      throw Refusal("a probability is to be kept low");
    selection_.requirements.push_back({form.events, row.floor - form.constant, owner});
  }

  void read_direct_row(const Row& row, std::size_t owner) {
    const Constraint* constraint =
        owner == of_budget ? nullptr : &problem_.model().constraints[owner];
    if (constraint != nullptr && constraint->disjunction) {
      if (std::isfinite(constraint->lower))
        throw Refusal("each option of a decision disjunction has a cost");
      return add_rivals(row);
    }
    limits_.emplace_back(&row, stated_budget(problem_, owner));
  }

  /// One of the limits on decisions is the budget, and the others must say "at most one of these".
  void find_budget() {
    const auto rank = [](const std::pair<const Row*, double>& limit) {
      const std::vector<Weighted>& terms = limit.first->form.decisions;
      const bool allows_one =
          limit.second == 1 &&
          std::ranges::count(terms, -1.0, &Weighted::weight) == std::ssize(terms);
      return std::pair(!allows_one, terms.size());
    };
    if (limits_.empty()) return;
    std::tie(budget_, selection_.budget) = std::ranges::max(limits_, {}, rank);
    for (const auto& limit : limits_) {
      if (limit.first == budget_) continue;
      if (rank(limit).first) throw several_budgets();
      add_rivals(*limit.first);
    }
  }

  void add_rivals(const Row& row) {
    has_rivals_.resize(goal_.decision_count);
    Plan rivals;
    for (const Weighted& term : row.form.decisions) {
      if (std::exchange(has_rivals_[term.index], 1) == 1) throw several_budgets();
      rivals.push_back(term.index);
    }
    bundle(rivals, goal_.decision_count, selection_);
  }

  const Problem& problem_;
  const Goal& goal_;
  Selection& selection_;
  std::vector<std::pair<const Row*, double>> limits_;
  Strategy has_rivals_;
  const Row* budget_ = nullptr;
  const Row* value_ = nullptr;
};

void read_links(const Problem& problem, const Limits& limits, Selection& selection) {
  selection.network = selection.stated = problem.model().network;
  if (selection.stated) {
    const Coins& coins = selection.stated->coins;
    bool has_options = false;
    for (std::size_t link = 0; link < coins.size(); ++link) {
      if (coins[link].decisions.size() < 2) continue;
      bundle(coins[link].decisions, selection.costs.size(), selection);
      has_options = true;
    }
    if (!has_options) return;
  }
  const Network& whole = selection.stated ? *selection.stated : *problem.network(limits);
  if (whole.counts_unfed) throw Refusal("a probability is to be kept low");
  std::optional<Network> split = with_single_decisions(whole, selection.bundles);
  if (!split) throw Refusal("some decisions do not just add chances to a link");
  if (!selection.stated) split->groups = {{{}, static_cast<std::uint32_t>(split->events.size())}};
  selection.network = std::make_shared<const Network>(std::move(*split));
  if (!selection.stated) selection.stated = selection.network;
}

void read_targets(const Form& value, std::size_t events, Selection& selection) {
  const Network& network = *selection.network;
  std::vector<double> weights(events);
  for (const auto [event, weight] : value.events) {
    weights[event] = network.blocks ? -weight : weight;
    if (weights[event] < 0) throw Refusal("a probability is to be kept low");
  }
  if (network.blocks) selection.constant = 0;
  for (std::uint32_t event = 0; const auto& [sources, end] : network.groups) {
    const double each = network.is_joint ? weights[selection.groups.size()] / (end - event) : 0;
    Selection::Group& group = selection.groups.emplace_back(Selection::Group{sources, {}});
    group.sources.push_back(network.size());
    group.targets.reserve(end - event);
    for (; event < end; ++event)
      group.targets.push_back({network.events[event], network.is_joint ? each : weights[event]});
  }
}

bool only_seeds_are_chosen(const Network& network) {
  if (network.groups.size() != 1 || !network.groups[0].sources.empty()) return false;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    if (network.links[link].tail != Network::source && network.coins.decision(link) != no_decision)
      return false;
  }
  return true;
}

}  // namespace

Refusable<Selection> as_selection(const Problem& problem, const Limits& limits,
                                  const Selection* earlier) {
  if (!problem.model().evidence.empty()) return Refusal("the program has evidence");
  return refusable([&] {
    Selection selection;
    const Form& value = SumReader(problem, selection).read();
    if (earlier == nullptr) {
      read_links(problem, limits, selection);
    } else {
      selection.network = earlier->network;
      selection.stated = earlier->stated;
      selection.bundles = earlier->bundles;
    }
    const Network& network = *selection.network;
    read_targets(value, problem.goal().events.size(), selection);
    selection.measure = network.is_joint ? Selection::Measure::joint
                        : network.blocks ? Selection::Measure::spared
                                         : Selection::Measure::reached;
    selection.tail = problem.model().tail;
    selection.chooses_seeds = selection.bundles.empty() && only_seeds_are_chosen(network);
    return selection;
  });
}

}  // namespace oddsmith
