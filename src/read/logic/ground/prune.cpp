#include "read/logic/ground/output.hpp"

#include <algorithm>
#include <unordered_map>

namespace oddsmith::logic {
namespace {

template <class Visit>
void each_event(Model& model, bool with_disjunctions, Visit visit) {
  for (NamedEvent& query : model.queries) visit(query.event);
  for (NamedEvent& known : model.evidence) visit(known.event);
  if (model.objective) {
    for (Sum::Term& term : model.objective->terms) visit(term.event);
  }
  for (Constraint& constraint : model.constraints) {
    if (constraint.disjunction && !with_disjunctions) continue;
    for (Sum::Term& term : constraint.sum.terms) visit(term.event);
  }
}

std::vector<bool> needed_nodes(Model& model, std::span<const NodeId> kept, Ticker& ticker) {
  const Formula& formula = model.formula;
  std::unordered_multimap<NodeId, std::size_t> disjunctions_of;
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    if (!model.constraints[i].disjunction) continue;
    for (const Sum::Term& term : model.constraints[i].sum.terms) {
      disjunctions_of.emplace(term.event.node(), i);
    }
  }
  std::vector<bool> needed(formula.size());
  std::vector<bool> expanded(model.constraints.size());
  std::vector<NodeId> pending;
  const auto need = [&](Literal literal) {
    if (!needed[literal.node()]) pending.push_back(literal.node());
    needed[literal.node()] = true;
  };
  need(always);
  each_event(model, false, need);
  for (const NodeId node : kept) need(Literal(node));
  while (!pending.empty()) {
    ticker.tick();
    const NodeId node = pending.back();
    pending.pop_back();
    for (const auto body : formula.rules(node)) std::ranges::for_each(body, need);
    if (formula.kind(node) != Formula::Kind::decision) continue;
    for (auto [at, end] = disjunctions_of.equal_range(node); at != end; ++at) {
      if (expanded[at->second]) continue;
      expanded[at->second] = true;
      for (const Sum::Term& term : model.constraints[at->second].sum.terms) need(term.event);
    }
  }
  for (const Formula::Variable& variable : formula.variables()) {
    const auto first = needed.begin() + variable.first;
    if (std::find(first, first + variable.count, true) != first + variable.count) {
      std::fill_n(first, variable.count, true);
    }
  }
  return needed;
}

}  // namespace

void prune(Model& model, std::span<NodeId> kept, const Limits& limits) {
  Ticker ticker(limits);
  const Formula& old = model.formula;
  const std::vector<bool> needed = needed_nodes(model, kept, ticker);
  if (std::find(needed.begin(), needed.end(), false) == needed.end()) return;

  Formula formula;
  std::vector<NodeId> renumbered(old.size());
  for (NodeId node = 1; node < old.size(); ++node) {
    ticker.tick();
    if (!needed[node]) continue;
    if (old.kind(node) == Formula::Kind::atom) {
      renumbered[node] = formula.add_atom(old.origin(node), old.recursive(node));
    } else if (old.kind(node) == Formula::Kind::decision) {
      renumbered[node] = formula.add_decision(old.origin(node));
    } else if (const auto variable = old.variables()[old.variable_of(node)];
               node == variable.first) {
      renumbered[node] = formula.copy_variable(old, variable);
    } else {
      renumbered[node] = renumbered[node - 1] + 1;
    }
  }
  const auto renumber = [&](Literal& literal) {
    literal = Literal(renumbered[literal.node()], literal.negated());
  };
  std::vector<Literal> copy;
  for (NodeId node = 1; node < old.size(); ++node) {
    if (!needed[node]) continue;
    for (const auto body : old.rules(node)) {
      ticker.tick();
      copy.assign(body.begin(), body.end());
      std::ranges::for_each(copy, renumber);
      formula.add_rule(renumbered[node], copy);
    }
  }
  std::erase_if(model.constraints, [&](const Constraint& constraint) {
    return constraint.disjunction && !needed[constraint.sum.terms[0].event.node()];
  });
  each_event(model, true, renumber);
  for (NodeId& node : kept) node = renumbered[node];
  model.formula = std::move(formula);
}

}  // namespace oddsmith::logic
