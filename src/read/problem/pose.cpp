#include "read/problem/pose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/network/restate.hpp"
#include "model/network/translation.hpp"
#include "read/problem/links.hpp"
#include "read/problem/load.hpp"
#include "read/problem/scenarios.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

class Poser {
 public:
  Poser(NetworkTask task, const NetworkProblem& asked, Posed& posed, network::Graph& graph,
        const Limits& limits)
      : task_(task),
        asked_(asked),
        posed_(posed),
        items_(posed.items),
        graph_(graph),
        limits_(limits),
        mark_(decimal_mark(asked.input)),
        lists_(graph, column_rules(asked.input), limits),
        maker_(task, asked, posed.scenarios, graph, limits),
        reader_(items_, posed.has_ends = picks_edges(task, asked), lists_) {}

  void pose(bool weighs_forced) {
    posed_.targets = read_targets(task_, asked_, maker_.are_two_way(), lists_, limits_);
    find_items();
    if (task_ == NetworkTask::mine) read_transactions();
    number_choices();
    posed_.model = make_model(fates_, posed_.item_of.size());
    posed_.exits = maker_.exits();
    add_constraints();
    posed_.evident_baseline = evident_baseline();
    if ((!posed_.evident_baseline || weighs_forced) && !posed_.forced.empty()) {
      std::vector<std::uint32_t> fates = fates_;
      auto decisions = static_cast<std::uint32_t>(posed_.item_of.size());
      for (const auto& [item, cost] : posed_.forced) fates[item] = decisions++;
      posed_.unforced = make_model(fates, decisions);
    }
    if (is_set(asked_.strategy)) posed_.given = choices_of(given_items());
    if (items_.size() == 0 && task_ == NetworkTask::reliability) posed_.given.emplace();
    for (Plan& transaction : posed_.transactions) transaction = choices_of(transaction);
    graph_.other_columns.add(lists_.columns());
    note_idle_scenarios();
  }

 private:
  static constexpr std::uint32_t open = 0;

  void find_items() {
    const bool raises = task_ == NetworkTask::reinforce || task_ == NetworkTask::reliability;
    if (raises ? !asked_.reinforced.empty() : posed_.has_ends)
      items_.edges = static_cast<std::uint32_t>(graph_.edges.size());
    if (!posed_.has_ends || !asked_.node_reinforced.empty()) items_.nodes = graph_.size();
    if (is_set(asked_.upgrades))
      read_upgrades(asked_.upgrades, posed_.scenarios, mark_, lists_, items_, limits_);
  }

  void require_one_each(const Items::Numbers& chosen, const char* flag) const {
    for (std::size_t i = 1; i < chosen.size() && !items_.is_node(chosen[i]); ++i) {
      if (items_.edge(chosen[i]) != items_.edge(chosen[i - 1])) continue;
      throw usage_error(
          fmt::format("{} has {} and another of that edge, but at most one can be chosen", flag,
                      items_.phrase(chosen[i], graph_)));
    }
  }

  Items::Numbers given_items() {
    const auto* path = std::get_if<std::string>(&asked_.strategy);
    Items::Numbers given = path != nullptr
                               ? reader_.plan(table::read_text(*path, limits_))
                               : reader_.list(asked_.strategy, FLAG("--strategy"), false);
    require_one_each(given, FLAG("--strategy"));
    for (const std::uint32_t item : given) {
      if (is_source_to_block(item))
        throw usage_error(items_.phrase(item, graph_) + " is a source, and cannot be removed");
    }
    return given;
  }

  void read_transactions() {
    if (const auto* path = std::get_if<std::string>(&asked_.transactions)) {
      posed_.transactions = lists_.transactions(table::read_text(*path, limits_));
      return;
    }
    for (const auto& row : std::get<NameRows>(asked_.transactions)) {
      posed_.transactions.push_back(
          lists_.nodes(row, row_place(FLAG("--transactions"), posed_.transactions.size())));
    }
  }

  [[nodiscard]] bool is_source_to_block(std::uint32_t item) const {
    return task_ == NetworkTask::block && items_.is_node(item) &&
           std::ranges::binary_search(posed_.targets.groups[0].sources, items_.node(item));
  }

  /// Leaves each item `open`, or settles it.
  void settle_fates() {
    fates_.assign(items_.size(), task_ == NetworkTask::mine ? NetworkMaker::never : open);
    for (const Plan& transaction : posed_.transactions) {
      for (const std::uint32_t item : transaction) fates_[item] = open;
    }
    const auto is_idle = [&](std::uint32_t item) {
      return items_.is_node(item) && graph_.is_idle(items_.node(item));
    };
    for (std::uint32_t item = items_.first_node(); item < items_.size(); ++item) {
      if (is_idle(item) || is_source_to_block(item)) fates_[item] = NetworkMaker::never;
    }
    const Items::Numbers forbidden = reader_.list(asked_.forbid, FLAG("--forbid"), true);
    posed_.forbidden = forbidden.size();
    for (const std::uint32_t item : forbidden) fates_[item] = NetworkMaker::never;
    const Items::Numbers forced = reader_.list(asked_.force, FLAG("--force"), false);
    require_one_each(forced, FLAG("--force"));
    for (const std::uint32_t item : forced) {
      if (fates_[item] != open) {
        throw usage_error(items_.phrase(item, graph_) +
                          (is_idle(item)              ? " is forced, but out of service"
                           : is_source_to_block(item) ? " is a source, and cannot be removed"
                                                      : " is both forced and forbidden"));
      }
      if (!items_.is_node(item)) {
        const auto [first, end] = items_.of_edge(items_.edge(item));
        std::fill(fates_.begin() + first, fates_.begin() + end, NetworkMaker::never);
      }
      fates_[item] = NetworkMaker::always;
    }
  }

  [[nodiscard]] std::optional<network::Numbers> costs(const std::string& name, const char* flag,
                                                      bool of_nodes) const {
    if (name.empty()) return std::nullopt;
    const network::Columns& columns = of_nodes ? graph_.node_columns : graph_.edge_columns;
    return network::Numbers(
        graph_, columns.require(name, flag, of_nodes ? "nodes" : "edges", graph_.file), mark_);
  }

  void number_choices() {
    const auto of_edges = costs(posed_.has_ends ? asked_.cost : "", FLAG("--cost"), false);
    const auto of_nodes = posed_.has_ends ? costs(asked_.node_cost, FLAG("--node-cost"), true)
                                          : costs(asked_.cost, FLAG("--cost"), true);
    const auto cost = [&](std::uint32_t item) {
      if (items_.is_node(item)) return of_nodes ? cost_of(*of_nodes, items_.node(item)) : 1;
      if (!items_.upgrades.empty()) return items_.upgrades[item].cost;
      return of_edges ? cost_of(*of_edges, graph_.edges[item]) : 1;
    };
    settle_fates();
    Choices& choices = posed_.choices;
    for (std::uint32_t item = 0; item < fates_.size(); ++item) {
      if (fates_[item] == NetworkMaker::always) posed_.forced.emplace_back(item, cost(item));
      if (fates_[item] != open) continue;
      const auto choice = fates_[item] = static_cast<std::uint32_t>(posed_.item_of.size());
      const bool is_rival = choice > 0 && !items_.is_node(item) &&
                            items_.edge(posed_.item_of.back()) == items_.edge(item);
      if (!items_.upgrades.empty())
        choices.bundles.push_back(is_rival ? choices.bundles.back() : choice);
      posed_.item_of.push_back(item);
      choices.costs.push_back(cost(item));
    }
  }

  [[nodiscard]] std::vector<double> scenario_chances() const {
    std::vector<double> chances;
    for (const Scenario& each : posed_.scenarios) chances.push_back(each.probability);
    return chances;
  }

  [[nodiscard]] Model make_model(const std::vector<std::uint32_t>& fates, std::size_t decisions) {
    const Targets& targets = posed_.targets;
    const std::vector<double> chances = scenario_chances();
    const std::size_t events = targets.are_joint ? 1 : targets.nodes.size();
    std::vector<double> weights = targets.weights;
    weights.resize(events * chances.size());
    for (std::size_t event = 0; event < targets.weights.size() && chances.size() > 1; ++event) {
      for (std::size_t own = 0; const double part : shared_out(targets.weights[event], chances))
        weights[own++ * events + event] = part;
    }
    Model model =
        network_model(graph_.file, maker_.make(items_, fates, targets), decisions, weights);
    model.tail = asked_.cvar.value_or(1);
    for (Sum::Term& term : model.objective.value().terms)
      term.event = task_ == NetworkTask::block ? ~term.event : term.event;
    return model;
  }

  /// Where each upgrade of an edge is as good as the one before in every scenario, a second one
  /// adds nothing, and so needs no constraint.
  void add_constraints() {
    Model& model = posed_.model;
    const Sum& value = model.objective.value();
    for (const auto& [name, targets, level] : posed_.targets.required) {
      Constraint& constraint = model.constraints.emplace_back(Constraint{{{}, value.where}, level});
      for (const auto [target, weight] : targets) {
        for (std::size_t own = 0; const double part : shared_out(weight, scenario_chances()))
          constraint.sum.terms.push_back(
              {value.terms[own++ * posed_.targets.nodes.size() + target].event, part});
      }
    }
    const std::vector<std::uint32_t>& bundles = posed_.choices.bundles;
    for (std::size_t first = 0, end = 0; first < bundles.size(); first = end) {
      Constraint one{{{}, value.where}, -unlimited, 1, true};
      bool is_chain = true;
      for (; end < bundles.size() && bundles[end] == first; ++end) {
        one.sum.terms.push_back({Literal(model.formula.decisions()[end]), 1});
        const auto chances = [&](std::size_t choice) {
          return std::span(items_.upgrades[posed_.item_of[choice]].chances);
        };
        is_chain &=
            end == first || std::ranges::equal(chances(end - 1), chances(end), std::less_equal());
      }
      if (!is_chain) model.constraints.push_back(std::move(one));
    }
  }

  [[nodiscard]] std::optional<double> evident_baseline() const {
    if (chooses_seeds(task_)) return 0;
    const Targets& targets = posed_.targets;
    const bool has_whole_nodes = posed_.exits.empty();
    if (maker_.has_free_links() || !has_whole_nodes || targets.are_joint ||
        task_ == NetworkTask::block)
      return std::nullopt;
    double weight = 0;
    for (std::uint32_t event = 0; const auto& [sources, end] : targets.groups) {
      for (; event < std::min<std::size_t>(end, targets.weights.size()); ++event)
        weight +=
            std::ranges::binary_search(sources, targets.nodes[event]) ? targets.weights[event] : 0;
    }
    return weight;
  }

  [[nodiscard]] Plan choices_of(const Items::Numbers& chosen) const {
    Plan plan;
    for (const std::uint32_t item : chosen) {
      if (fates_[item] < NetworkMaker::always) plan.push_back(fates_[item]);
    }
    return plan;
  }

  void note_idle_scenarios() {
    const auto differs = [](const Upgrade& each) {
      return std::ranges::count(each.chances, each.chances[0]) < std::ssize(each.chances);
    };
    if (posed_.scenarios.size() > 1 && std::ranges::none_of(items_.upgrades, differs) &&
        !varies_by_scenario(asked_.probability + asked_.reinforced + asked_.node_probability +
                            asked_.node_reinforced)) {
      graph_.notes.emplace_back("the scenarios are all alike; name a column for each, as in " FLAG(
          "--probability p_{scenario}"));
    }
  }

  NetworkTask task_;
  const NetworkProblem& asked_;
  Posed& posed_;
  Items& items_;
  network::Graph& graph_;
  const Limits& limits_;
  table::Decimal mark_;
  network::ListReader lists_;
  NetworkMaker maker_;
  ItemReader reader_;
  std::vector<std::uint32_t> fates_;  // By item, as the maker takes them.
};

}  // namespace

std::vector<double> Posed::costs_with(const Plan& plan) const {
  std::vector<double> costs;
  costs.reserve(forced.size() + plan.size());
  for (const auto& [item, cost] : forced) costs.push_back(cost);
  for (const std::uint32_t choice : plan) costs.push_back(choices.costs[choice]);
  return costs;
}

double Posed::forced_cost() const { return static_cast<double>(decimal_sum(costs_with({}))); }

double Posed::budget_left(double budget) const {
  if (std::isinf(budget) || forced.empty()) return budget;
  std::vector<double> terms = costs_with({});
  terms.push_back(-budget);
  // What is left must not lose the benefit of the doubt that the whole has.
  return std::max(0.0, static_cast<double>(decimal_doubt(terms) / 4 - decimal_sum(terms)));
}

Plan Posed::strongest(Plan plan) const {
  if (choices.bundles.empty()) return plan;
  std::ranges::sort(plan, std::greater());
  return choices.first_that_fit(plan, unlimited);
}

std::vector<double> Posed::mixed(std::span<const double> amounts) const {
  std::vector<double> mean(amounts.size() / scenarios.size());
  for (std::size_t index = 0; index < amounts.size() && !mean.empty(); ++index) {
    if (const std::size_t own = index / mean.size(); own < scenarios.size())
      mean[index % mean.size()] += scenarios[own].probability * amounts[index];
  }
  return mean;
}

Posed pose(NetworkTask task, const NetworkProblem& problem, std::vector<Scenario> scenarios,
           network::Graph& graph, const Limits& limits) {
  Posed posed;
  posed.scenarios = std::move(scenarios);
  Poser(task, problem, posed, graph, limits).pose(problem.importance);
  std::vector<std::string> notes;
  for (std::string& note : graph.notes) {
    if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
  }
  graph.notes = std::move(notes);
  return posed;
}

}  // namespace oddsmith
