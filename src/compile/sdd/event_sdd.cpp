#include "compile/sdd/event_sdd.hpp"

#include <algorithm>
#include <array>
#include <queue>

#include "compile/general/node_functions.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

using sdd::Edge;
using sdd::Place;

/// Each bag becomes one subtree, which joins the bag's coins and its children's subtrees. The two
/// smallest are joined first, and the smaller goes on the left: primes are what apply multiplies.
sdd::Vtree vtree_of(const std::vector<LeafBag>& bags, const LeafCoins& leaves) {
  using Subtree = std::pair<std::size_t, Place>;  // With its number of coins.
  const std::size_t variables = leaves.coins.size();
  std::vector<std::vector<Subtree>> parts(bags.size());
  std::vector<sdd::Vtree::Join> joins;
  Place coin = 0;
  for (std::size_t bag = 0; bag < bags.size(); ++bag) {
    for (const NodeId leaf : bags[bag].leaves) {
      for (; coin < variables && leaves.leaves[coin] == leaf; ++coin)
        parts[bag].emplace_back(1, coin);
    }
    std::priority_queue queue(std::greater<>(), std::move(parts[bag]));
    while (queue.size() > 1) {
      const Subtree left = queue.top();
      queue.pop();
      const Subtree right = queue.top();
      queue.pop();
      queue.emplace(left.first + right.first, static_cast<Place>(variables + joins.size()));
      joins.push_back({left.second, right.second});
    }
    if (!queue.empty() && bag + 1 < bags.size()) parts[bags[bag].parent].push_back(queue.top());
  }
  return {variables, joins};
}

/// As for a binary diagram, a negation is not lowered as 1 − x, and a decision is only read as
/// off × low + on × high.
class Lowering {
 public:
  Lowering(const SddSpace& space, std::size_t events)
      : store_(space.manager->store()), slots_(2 * std::size_t{store_.index_bound()}) {
    compiled_.diagram = "sdd";
    compiled_.coins = space.leaves.coins;
    compiled_.event_count = events;
    compiled_.circuit = Circuit(compiled_.coins.size(), events);
    slots_[sdd::false_edge.bits] = compiled_.circuit.add_gate({});
    for (sdd::Variable coin = 0; coin < compiled_.coins.size(); ++coin) {
      const Edge on = sdd::NodeStore::variable(coin);
      const bool chosen = is_decision(on);
      slots_[on.bits] = chosen ? branch(coin, sdd::false_edge, sdd::true_edge) : Circuit::on(coin);
      slots_[(~on).bits] =
          chosen ? branch(coin, sdd::true_edge, sdd::false_edge) : Circuit::off(coin);
    }
  }

  Compiled lower(std::span<const sdd::Sdd> roots, const std::vector<Edge>& nodes,
                 const Limits& limits) && {
    Ticker ticker(limits);
    const std::vector<bool> needed = needed_edges(roots, nodes, ticker);
    for (const Edge edge : nodes) {
      ticker.tick();
      if (needed[edge.bits]) slots_[edge.bits] = gate(edge);
    }
    products_.clear();
    for (std::size_t event = 0; event < compiled_.event_count; ++event)
      products_.push_back({compiled_.circuit.weight(event), slots_[roots[event].edge().bits]});
    compiled_.root = compiled_.circuit.add_gate(products_);
    if (!roots.back().is_true()) compiled_.evidence = slots_[roots.back().edge().bits];
    return std::move(compiled_);
  }

 private:
  [[nodiscard]] bool is_decision(Edge edge) const {
    const Place place = store_.place(edge);
    return place < compiled_.coins.size() && !compiled_.coins[place].decisions.empty();
  }

  /// A prime whose sub is false adds nothing.
  std::vector<bool> needed_edges(std::span<const sdd::Sdd> roots, const std::vector<Edge>& nodes,
                                 Ticker& ticker) const {
    std::vector<bool> needed(slots_.size());
    for (const sdd::Sdd& root : roots) needed[root.edge().bits] = true;
    for (auto edge = nodes.rbegin(); edge != nodes.rend(); ++edge) {
      ticker.tick();
      if (!needed[edge->bits]) continue;
      for (const sdd::Element& element : store_.elements(*edge)) {
        const Edge sub = element.sub.negated_if(edge->negated());
        if (sub != sdd::false_edge) needed[element.prime.bits] = needed[sub.bits] = true;
      }
    }
    return needed;
  }

  Slot branch(sdd::Variable coin, Edge low, Edge high) {
    const std::array<Product, 2> ways{
        {{Circuit::off(coin), slots_[low.bits]}, {Circuit::on(coin), slots_[high.bits]}}};
    return compiled_.circuit.add_gate(ways);
  }

  Slot gate(Edge edge) {
    const std::span<const sdd::Element> elements = store_.elements(edge);
    const auto sub = [&](std::size_t i) { return elements[i].sub.negated_if(edge.negated()); };
    // A variable sorts before its negation.
    if (elements.size() == 2 && is_decision(elements[0].prime))
      return branch(store_.place(elements[0].prime), sub(1), sub(0));
    products_.clear();
    for (std::size_t i = 0; i < elements.size(); ++i) {
      if (sub(i) != sdd::false_edge)
        products_.push_back({slots_[elements[i].prime.bits], slots_[sub(i).bits]});
    }
    return compiled_.circuit.add_gate(products_);
  }

  const sdd::NodeStore& store_;
  Compiled compiled_;
  std::vector<Slot> slots_;  // By edge. That of true is `Circuit::one`, which is 0.
  std::vector<Product> products_;
};

}  // namespace

SddSpace make_sdd_space(const GeneralProblem& problem, const CompileSettings& settings,
                        const Limits& limits) {
  const VtreeKind kind = settings.sdd.vtree;
  std::vector<LeafBag> bags;
  LeafOrder order;
  if (kind == VtreeKind::decomposition) {
    bags = leaf_bags(problem, settings.seed, limits);
    for (const LeafBag& bag : bags) order.insert(order.end(), bag.leaves.begin(), bag.leaves.end());
  } else {
    order = leaf_orders(problem, settings, limits).front();
  }
  LeafCoins leaves(problem.formula, order, limits);
  sdd::Vtree vtree = kind == VtreeKind::decomposition ? vtree_of(bags, leaves)
                     : kind == VtreeKind::balanced    ? sdd::Vtree::balanced(leaves.coins.size())
                                                   : sdd::Vtree::right_linear(leaves.coins.size());
  const sdd::Settings its_settings{settings.sdd.max_size, settings.sdd.search == When::during};
  return {std::move(leaves),
          std::make_unique<sdd::Manager>(std::move(vtree), its_settings, limits)};
}

Compiled compile_sdd(const GeneralProblem& problem, const CompileSettings& settings,
                     const Limits& limits) {
  const SddSpace space = make_sdd_space(problem, settings, limits);
  sdd::Manager& manager = *space.manager;
  NodeFunctions functions(problem.formula, problem.dependencies, problem.roots, manager, limits);
  try {
    const std::vector<sdd::Sdd> roots = functions.build_events(problem, space.leaves);
    if (settings.sdd.search != When::not_at_all) manager.minimize();
    const std::vector<Edge> nodes = manager.postorder(roots);
    limits.reserve(nodes.size() * 64);
    return Lowering(space, problem.events.size()).lower(roots, nodes, limits);
  } catch (const Refusal& limit) {
    throw explain(limit, problem.model.place_of(functions.current()));
  }
}

Refusal explain(const Refusal& limit, const Location& where) {
  return limit.completed(
      where, "make the program smaller, or try " FLAG(
                 "--set") " with another sdd.vtree, sdd.search=dynamic or a larger sdd.max-size");
}

}  // namespace oddsmith
