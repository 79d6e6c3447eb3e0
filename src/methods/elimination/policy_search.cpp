#include "methods/elimination/policy_search.hpp"

#include <cmath>

#include "support/refusal.hpp"

namespace oddsmith::elimination {
namespace {

constexpr double most_policies_to_spell = 256;
constexpr double largest_tables = 1 << 22;
constexpr std::size_t longest_heap = 200'000;
/// How often prices are tried, at the root and elsewhere.
constexpr int first_pricings = 40;
constexpr int later_pricings = 3;
constexpr double rounding_of_prices = 2e-15;

/// A decision with few policies becomes a unit of chance that obeys one decision for each slot.
/// Those have no parents, and so can be made long after what they act on is summed out.
InfluenceDiagram spelled_out(const InfluenceDiagram& diagram) {
  InfluenceDiagram spelled{diagram.beliefs, {}, diagram.sums};
  std::vector<BeliefNetwork::Unit>& units = spelled.beliefs.units;
  for (const InfluenceDiagram::Decision& decision : diagram.decisions) {
    const std::size_t slots = diagram.slots_of(decision);
    const std::size_t values = units[decision.unit].values;
    const double policies = std::pow(std::max<std::size_t>(2, values), slots);
    if (decision.parents.empty() || values == 1 || policies > most_policies_to_spell) {
      spelled.decisions.push_back(decision);
      continue;
    }
    BeliefNetwork::Table table{united({decision.unit}, decision.parents), {}};
    for (std::size_t slot = 0; slot < slots; ++slot) {
      table.scope.push_back(static_cast<std::uint32_t>(units.size()));
      spelled.decisions.push_back({table.scope.back()});
      units.push_back({static_cast<std::uint32_t>(values)});
    }
    for (std::size_t policy = 0; policy < static_cast<std::size_t>(std::lround(policies));
         ++policy) {
      for (std::size_t slot = 0, rest = policy; slot < slots; ++slot, rest /= values) {
        for (std::size_t value = 0; value < values; ++value)
          table.entries.push_back(rest % values == value ? 1 : 0);
      }
    }
    spelled.beliefs.tables.push_back(std::move(table));
  }
  return spelled;
}

/// The open slot with the most slack, and of equals the first.
std::optional<std::size_t> slackest(const Policy& partial, const std::vector<double>& slack) {
  std::optional<std::size_t> best;
  for (std::size_t slot = 0; slot < partial.size(); ++slot) {
    if (partial[slot] == open && (!best || (!slack.empty() && slack[slot] > slack[*best])))
      best = slot;
  }
  return best;
}

}  // namespace

PolicySearch::PolicySearch(const InfluenceDiagram& diagram, Keeper keeper, double first_entries,
                           const Limits& limits)
    : diagram_(diagram),
      spelled_(spelled_out(diagram)),
      plain_(diagram, limits),
      induction_(spelled_, limits),
      keeper_(std::move(keeper)),
      limits_(limits),
      prices_(only(0)),
      entries_(first_entries) {
  for (const InfluenceDiagram::Sum& sum : diagram.sums) {
    double range = 0;
    for (const BeliefNetwork::Table& term : sum.terms)
      range += static_cast<double>(std::ranges::max(term.entries) - std::ranges::min(term.entries));
    scales_.push_back(range > 0 ? range : 1);
  }
}

std::vector<double> PolicySearch::only(std::size_t sum) const {
  std::vector<double> weights(diagram_.sums.size());
  weights[sum] = 1;
  return weights;
}

const std::vector<double>& PolicySearch::try_policy(const Policy& policy) {
  if (policy == last_tried_.first && !last_tried_.second.empty()) return last_tried_.second;
  std::vector<double> values;
  for (std::size_t sum = 0; sum < diagram_.sums.size(); ++sum) {
    values.push_back(plain_.look(policy, only(sum), largest_tables).bound);
    if (values.back() == unlimited)
      throw Refusal::too_large("the model is too wide to evaluate a policy");
  }
  if (values[0] > -unlimited) keeper_.offer(policy, values);
  last_tried_ = {policy, std::move(values)};
  return last_tried_.second;
}

/// Each decision in turn responds to the others (Lauritzen and Nilsson, Representing and solving
/// decision problems with limited information).
void PolicySearch::improve(Policy policy, std::span<const double> weights) {
  const double end = limits_.work() + 2e7 + 1e4 * entries_;
  for (int sweep = 0, changes = 1; sweep < 20 && std::exchange(changes, 0) > 0; ++sweep) {
    for (std::size_t index = diagram_.decisions.size(); index-- > 0 && limits_.work() < end;) {
      if (diagram_.decisions[index].parents.empty()) continue;
      Policy partial = policy;
      std::fill(&partial[plain_.first_slot(index)], partial.data() + plain_.first_slot(index + 1),
                open);
      Outlook response = plain_.look(partial, weights, largest_tables);
      if (!response.is_exact || response.guess == policy) continue;
      policy = std::move(response.guess);
      ++changes;
    }
    static_cast<void>(try_policy(policy));
  }
}

void PolicySearch::restart() {
  heap_.clear();
  stack_ = {{unlimited, {}, prices_}};
  if (std::exchange(has_started_, true)) {
    entries_ *= 4;
    nodes_a_round_ *= 2;
  }
  nodes_ = 0;
  was_relaxed_ = false;
  // Where each decision sees all that matters to it, this settles the question.
  if (spelled_.beliefs.units.size() > diagram_.beliefs.units.size() && diagram_.sums.size() == 1) {
    const Outlook outlook = plain_.look(Policy(plain_.slot_count(), open), prices_, entries_);
    if (std::isfinite(outlook.bound)) static_cast<void>(try_policy(outlook.guess));
    stack_[0].bound = outlook.is_exact ? -unlimited : outlook.bound;
  }
}

/// Lowers the node's bound, and returns the slot to branch on unless the node is done with.
/// A price rises while the guess breaks its constraint, in steps that halve at each turn.
std::optional<std::size_t> PolicySearch::bound_with_prices(Node& node, const Policy& partial) {
  const std::size_t sums = diagram_.sums.size();
  std::vector<double> weights = node.weights;
  std::vector<double> steps(sums);
  std::vector<double> slack(partial.size());
  Policy before;
  double lowest = unlimited;
  const int rounds = sums == 1 ? 1 : node.decided.empty() ? first_pricings : later_pricings;
  for (int round = 0; round < rounds; ++round) {
    Outlook outlook = induction_.look(partial, weights, entries_);
    was_relaxed_ |= !outlook.is_exact;
    if (outlook.bound == -unlimited) return std::nullopt;
    if (outlook.bound == unlimited) break;
    for (std::size_t sum = 1; sum < sums; ++sum) {
      const double floor = diagram_.sums[sum].floor;
      outlook.bound +=
          weights[sum] * (rounding_of_prices * (scales_[sum] + std::abs(floor)) - floor);
    }
    if (outlook.bound < lowest) node.weights = weights;
    lowest = std::min(lowest, outlook.bound);
    node.bound = std::min(node.bound, lowest);
    if (node.bound <= keeper_.cutoff()) return std::nullopt;
    if (node.decided.empty()) keeper_.tighten(node.bound);
    const std::vector<double> values = try_policy(outlook.guess);
    if (sums == 1 && outlook.is_exact) return std::nullopt;
    if (node.decided.empty() && round + 1 == rounds) improve(outlook.guess, node.weights);
    for (std::size_t slot = 0; slot < slack.size(); ++slot) {
      const bool wavers = !before.empty() && before[slot] != outlook.guess[slot];
      slack[slot] += outlook.slack[slot] + (wavers ? 1e-3 * scales_[0] * round : 0);
    }
    before = std::move(outlook.guess);
    bool has_moved = false;
    for (std::size_t sum = 1; sum < sums && values[0] > -unlimited; ++sum) {
      const double way = values[sum] < diagram_.sums[sum].floor ? 1 : -1;
      const double first =
          weights[sum] > 0 ? 0.05 * weights[sum] : 0.05 * scales_[0] / scales_[sum];
      double& step = steps[sum];
      step = step == 0 ? way * first : step * way > 0 ? 1.6 * step : -0.35 * step;
      if (weights[sum] == 0 && way < 0) step = 0;
      weights[sum] = std::max(0.0, weights[sum] + step);
      has_moved |= step != 0;
    }
    if (!has_moved) break;
  }
  if (node.decided.empty()) prices_ = node.weights;
  return node.bound > keeper_.cutoff() ? slackest(partial, slack) : std::nullopt;
}

void PolicySearch::explore(Node node) {
  if (node.bound <= keeper_.cutoff()) return;
  Policy partial(plain_.slot_count(), open);
  for (const auto& [slot, value] : node.decided) partial[slot] = value;
  if (node.decided.size() == partial.size()) return static_cast<void>(try_policy(partial));
  for (std::size_t sum = 1; sum < diagram_.sums.size(); ++sum) {
    const Outlook reach = induction_.look(partial, only(sum), entries_);
    const double floor = diagram_.sums[sum].floor;
    if (reach.bound < floor - rounding_of_prices * std::abs(floor)) return;
    was_relaxed_ |= !reach.is_exact;
    if (keeper_.cutoff() == -unlimited && std::isfinite(reach.bound))
      static_cast<void>(try_policy(reach.guess));
  }
  const std::optional<std::size_t> slot = bound_with_prices(node, partial);
  for (std::uint32_t value = 0; slot && value < plain_.choices(*slot); ++value) {
    Node child = node;
    child.decided.emplace_back(*slot, value);
    const bool dives =
        heap_.size() >= longest_heap || (diagram_.sums.size() > 1 && !last_tried_.first.empty() &&
                                         last_tried_.first[*slot] == value);
    (dives ? stack_ : heap_).push_back(std::move(child));
    if (!dives) std::ranges::push_heap(heap_, std::less<Node>());
  }
}

bool PolicySearch::step() {
  if (!has_started_ || (was_relaxed_ && nodes_ >= nodes_a_round_ && entries_ < largest_tables))
    restart();
  ++nodes_;
  limits_.spend(1e4 + 4 * static_cast<double>(plain_.slot_count()));
  if (stack_.empty()) std::ranges::pop_heap(heap_, std::less<Node>());
  std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
  Node node = std::move(from.back());
  from.pop_back();
  if (const Stop stop = attempt([&] { explore(node); }); stop != Stop::none) {
    stack_.push_back(std::move(node));
    throw LimitReached(stop);
  }
  double bound = heap_.empty() ? -unlimited : heap_.front().bound;
  for (const Node& waiting : stack_) bound = std::max(bound, waiting.bound);
  keeper_.tighten(bound);
  return bound <= keeper_.cutoff();
}

}  // namespace oddsmith::elimination
