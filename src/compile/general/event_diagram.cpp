#include "compile/general/event_diagram.hpp"

#include <algorithm>
#include <numeric>

#include "compile/fold.hpp"
#include "compile/general/cycles.hpp"

namespace oddsmith {
namespace {

using bdd::Bdd;

class DiagramBuilder {
 public:
  DiagramBuilder(const GeneralProblem& problem, const LeafOrder& order,
                 const bdd::Settings& settings, const Limits& limits)
      : problem_(problem),
        formula_(problem.formula),
        limits_(limits),
        ticker_(limits),
        first_variable_(formula_.size()) {
    for (const NodeId leaf : order) {
      first_variable_[leaf] = static_cast<bdd::Variable>(diagram_.coins.size());
      if (formula_.kind(leaf) == Formula::Kind::decision) {
        diagram_.coins.push_back(decision_coin(formula_.decision_of(leaf)));
      } else {
        add_coins(masses(leaf));
      }
      diagram_.leaves.resize(diagram_.coins.size(), leaf);
    }
    diagram_.manager = std::make_unique<bdd::Manager>(
        diagram_.coins.size(), std::span<const bdd::Variable>(), settings, limits);
  }

  /// Throws: bdd::NodeLimit.
  EventDiagram build() {
    const Dependencies& dependencies = problem_.dependencies;
    functions_.resize(formula_.size());
    count_uses();
    for (; progress_ < dependencies.group_count(); ++progress_) {
      const std::span<const NodeId> group = dependencies.group(progress_);
      current_ = group[0];
      if (dependencies.cyclic(progress_)) {
        build_cycle(group);
      } else {
        functions_[current_] = build_node(current_);
      }
      for (const NodeId node : group) release_operands(node);
    }
    std::vector<Bdd> known;
    for (const NamedEvent& evidence : problem_.model.evidence)
      known.push_back(function(evidence.event));
    const Bdd evidence = conjunction(known);
    for (const Literal event : problem_.events) {
      current_ = event.node();
      diagram_.roots.push_back(function(event) & evidence);
      ++progress_;
    }
    diagram_.roots.push_back(evidence);
    functions_.clear();
    return std::move(diagram_);
  }

  [[nodiscard]] std::uint32_t progress() const { return progress_; }
  [[nodiscard]] NodeId current() const { return current_; }

 private:
  /// The probabilities of a random variable's outcomes and, if that is possible, of none.
  [[nodiscard]] std::vector<Probability> masses(NodeId first) const {
    const Formula::Variable& variable = formula_.variables()[formula_.variable_of(first)];
    std::vector<Probability> all;
    for (NodeId i = 0; i < variable.count; ++i) all.push_back(formula_.probability(first + i));
    if (formula_.leftover(variable) > 0) all.push_back(formula_.leftover(variable));
    return all;
  }

  /// A random variable is a balanced tree of coins, each on for the first half of its outcomes.
  void add_coins(std::span<const Probability> masses) {
    if (masses.size() < 2) return;
    const std::size_t half = masses.size() / 2;
    const Probability on = std::accumulate(masses.begin(), masses.begin() + half, 0.0L);
    const Probability off = std::accumulate(masses.begin() + half, masses.end(), 0.0L);
    diagram_.coins.push_back({{}, {{on / (on + off), off / (on + off)}}});
    add_coins(masses.first(half));
    add_coins(masses.subspan(half));
  }

  Bdd outcome(bdd::Variable coin, std::size_t index, std::size_t count) {
    bdd::Manager& manager = *diagram_.manager;
    if (count < 2) return manager.constant(true);
    const std::size_t half = count / 2;
    if (index < half) return manager.variable(coin) & outcome(coin + 1, index, half);
    return ~manager.variable(coin) & outcome(coin + half, index - half, count - half);
  }

  [[nodiscard]] Bdd function(Literal literal) const {
    return literal.negated() ? ~functions_[literal.node()] : functions_[literal.node()];
  }

  /// From the bottom of the order up, so that each step only adds to the top of the result.
  Bdd conjunction(std::vector<Bdd>& parts) {
    bdd::Manager& manager = *diagram_.manager;
    std::ranges::sort(parts, std::greater<>(),
                      [&](const Bdd& part) { return manager.level(part.edge()); });
    Bdd all = manager.constant(true);
    for (const Bdd& part : parts) {
      ticker_.tick();
      all &= part;
    }
    parts.clear();
    return all;
  }

  Bdd build_node(NodeId node) {
    switch (formula_.kind(node)) {
      case Formula::Kind::truth:
        return diagram_.manager->constant(true);
      case Formula::Kind::decision:
        return diagram_.manager->variable(first_variable_[node]);
      case Formula::Kind::outcome: {
        const Formula::Variable& variable = formula_.variables()[formula_.variable_of(node)];
        if (variable.first != counted_) {
          counted_ = variable.first;
          outcome_count_ = variable.count + (formula_.leftover(variable) > 0 ? 1 : 0);
        }
        return outcome(first_variable_[variable.first], node - variable.first, outcome_count_);
      }
      case Formula::Kind::atom:
        break;
    }
    for (const Guard body : formula_.rules(node)) {
      for (const Literal literal : body) parts_.push_back(function(literal));
      failures_.push_back(~conjunction(parts_));
    }
    return ~conjunction(failures_);
  }

  void build_cycle(std::span<const NodeId> group) {
    local_.resize(formula_.size());
    for (std::uint32_t i = 0; i < group.size(); ++i) local_[group[i]] = i;
    std::vector<CycleRule> rules;
    for (const NodeId atom : group) {
      for (const Guard body : formula_.rules(atom)) {
        CycleRule& rule = rules.emplace_back(CycleRule{local_[atom], {}, {}});
        for (const Literal literal : body) {
          if (problem_.dependencies.group_of(literal.node()) == progress_) {
            rule.needs.push_back(local_[literal.node()]);
          } else {
            parts_.push_back(function(literal));
          }
        }
        rule.guard = conjunction(parts_);
      }
    }
    std::vector<Bdd> holds = least_model(group.size(), rules, *diagram_.manager, limits_);
    for (const NodeId atom : group) functions_[atom] = std::move(holds[local_[atom]]);
  }

  void count_uses() {
    uses_.assign(formula_.size(), 0);
    for (const Literal root : problem_.roots) ++uses_[root.node()];
    for (const NodeId node : problem_.dependencies.nodes()) {
      for (const Guard body : formula_.rules(node)) {
        for (const Literal literal : body) ++uses_[literal.node()];
      }
    }
  }

  void release_operands(NodeId node) {
    for (const Guard body : formula_.rules(node)) {
      for (const Literal literal : body) {
        if (--uses_[literal.node()] == 0) functions_[literal.node()] = {};
      }
    }
  }

  const GeneralProblem& problem_;
  const Formula& formula_;
  const Limits& limits_;
  Ticker ticker_;
  EventDiagram diagram_;  // Before the handles below, so that its manager outlives them.
  std::vector<bdd::Variable> first_variable_;  // By leaf.
  std::vector<Bdd> functions_;                 // By node, while something still needs it.
  std::vector<Bdd> parts_;
  std::vector<Bdd> failures_;
  std::vector<std::uint32_t> uses_;
  std::vector<std::uint32_t> local_;
  NodeId counted_ = 0;  // The last random variable whose outcomes were counted, and their number.
  std::size_t outcome_count_ = 0;
  std::uint32_t progress_ = 0;
  NodeId current_ = 0;
};

}  // namespace

std::optional<EventDiagram> build_diagram(const GeneralProblem& problem, std::size_t node_limit,
                                          const CompileSettings& settings, const Limits& limits,
                                          NodeId& obstacle) {
  constexpr std::size_t race_end =
      1'500'000;  // Past this, only the order that got furthest goes on.
  std::vector<LeafOrder> orders = leaf_orders(problem, settings, limits);
  bdd::Settings its_settings{0, settings.reordering, settings.reorder == When::during};
  its_settings.reordering.seed = settings.seed;
  for (std::size_t limit = 30'000 + 4 * std::size_t{problem.formula.literal_count()};; limit *= 6) {
    its_settings.node_limit = orders.size() == 1 ? node_limit : std::min(limit, node_limit);
    std::vector<std::uint32_t> progress;
    for (const LeafOrder& order : orders) {
      DiagramBuilder builder(problem, order, its_settings, limits);
      try {
        EventDiagram diagram = builder.build();
        diagram.manager->set_node_limit(bdd::max_nodes);
        if (settings.reorder != When::not_at_all) diagram.manager->reorder();
        return diagram;
      } catch (const bdd::NodeLimit&) {
        progress.push_back(builder.progress());
        obstacle = builder.current();
      }
    }
    if (its_settings.node_limit == node_limit) return std::nullopt;
    const auto furthest = orders.begin() + (std::ranges::max_element(progress) - progress.begin());
    std::rotate(orders.begin(), furthest, furthest + 1);
    if (6 * limit > race_end) orders.resize(1);
  }
}

Compiled lower(const EventDiagram& diagram, const Limits& limits) {
  const bdd::Manager& manager = *diagram.manager;
  Compiled compiled;
  compiled.diagram = "bdd";
  compiled.coins = diagram.coins;
  compiled.event_count = diagram.roots.size() - 1;
  Circuit& circuit = compiled.circuit = Circuit(diagram.coins.size(), compiled.event_count);

  // A complement is not lowered as 1 − x, which would lose tiny probabilities.
  const std::vector<bdd::Edge> nodes = manager.postorder(diagram.roots);
  limits.reserve(nodes.size() * 64);
  std::vector<bool> needed(2 * std::size_t{manager.index_bound()});
  for (const Bdd& root : diagram.roots) needed[root.edge().bits] = true;
  Ticker ticker(limits);
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    ticker.tick();
    for (const bdd::Edge edge : {*node, ~*node}) {
      if (needed[edge.bits])
        needed[manager.low(edge).bits] = needed[manager.high(edge).bits] = true;
    }
  }
  std::vector<Slot> slots(needed.size());
  slots[bdd::true_edge.bits] = Circuit::one;
  slots[bdd::false_edge.bits] = circuit.add_gate({});
  for (const bdd::Edge node : nodes) {
    ticker.tick();
    for (const bdd::Edge edge : {node, ~node}) {
      if (!needed[edge.bits]) continue;
      const bdd::Variable coin = manager.top_variable(edge);
      const std::array<Product, 2> branches{{{Circuit::off(coin), slots[manager.low(edge).bits]},
                                             {Circuit::on(coin), slots[manager.high(edge).bits]}}};
      slots[edge.bits] = circuit.add_gate(branches);
    }
  }
  std::vector<Product> weighted;
  for (std::size_t event = 0; event < compiled.event_count; ++event) {
    weighted.push_back({circuit.weight(event), slots[diagram.roots[event].edge().bits]});
  }
  compiled.root = circuit.add_gate(weighted);
  if (!diagram.roots.back().is_true()) compiled.evidence = slots[diagram.roots.back().edge().bits];
  return compiled;
}

}  // namespace oddsmith
