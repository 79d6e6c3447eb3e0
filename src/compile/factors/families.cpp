#include "compile/factors/belief_network.hpp"

#include <utility>

#include "model/fold.hpp"
#include "support/disjoint_sets.hpp"

namespace oddsmith {
namespace {

constexpr NodeId nobody = 0xFFFFFFFFU;

/// Calls `visit(head, node)` for each literal of each rule.
template <class Visit>
void each_use(const GeneralProblem& problem, Visit visit) {
  for (const NodeId head : problem.dependencies.nodes()) {
    for (const Guard body : problem.formula.rules(head)) {
      for (const Literal literal : body) visit(head, literal.node());
    }
  }
}

bool is_outcome(const GeneralProblem& problem, NodeId node) {
  return problem.formula.kind(node) == Formula::Kind::outcome;
}

/// An annotated disjunction shows as a random variable each of whose outcomes is used once.
void unite_heads(const GeneralProblem& problem, DisjointSets& sets) {
  const Formula& formula = problem.formula;
  std::vector<std::uint32_t> uses(formula.size());
  for (const Literal root : problem.roots) uses[root.node()] += 2;
  each_use(problem, [&](NodeId, NodeId node) { ++uses[node]; });
  std::vector<bool> reused(formula.variables().size());
  for (const NodeId node : problem.dependencies.nodes()) {
    if (is_outcome(problem, node) && uses[node] > 1) reused[formula.variable_of(node)] = true;
  }
  std::vector<NodeId> user(formula.variables().size(), nobody);
  std::vector<std::uint32_t> sizes(formula.size(), 1);
  each_use(problem, [&](NodeId head, NodeId node) {
    if (!is_outcome(problem, node) || reused[formula.variable_of(node)]) return;
    const NodeId other = std::exchange(user[formula.variable_of(node)], head);
    if (other == nobody || sets.find(other) == sets.find(head)) return;
    const std::uint32_t size = sizes[sets.find(other)] + sizes[sets.find(head)];
    if (size > 64) return;
    sets.unite(other, head);
    sizes[sets.find(head)] = size;
  });
}

std::vector<bool> private_variables(const GeneralProblem& problem, DisjointSets& sets) {
  const Formula& formula = problem.formula;
  std::vector<bool> is_private(formula.variables().size(), true);
  for (const Literal root : problem.roots) {
    if (is_outcome(problem, root.node())) is_private[formula.variable_of(root.node())] = false;
  }
  std::vector<NodeId> owner(formula.variables().size(), nobody);
  each_use(problem, [&](NodeId head, NodeId node) {
    if (!is_outcome(problem, node)) return;
    const NodeId other = std::exchange(owner[formula.variable_of(node)], sets.find(head));
    if (other != nobody && other != sets.find(head)) is_private[formula.variable_of(node)] = false;
  });
  // Of several in one rule, the one made last stays private: it is the clause's own.
  for (const NodeId head : problem.dependencies.nodes()) {
    for (const Guard body : formula.rules(head)) {
      std::uint32_t kept = nobody;
      for (const Literal literal : body) {
        if (!is_outcome(problem, literal.node())) continue;
        const std::uint32_t variable = formula.variable_of(literal.node());
        if (!is_private[variable]) continue;
        if (kept != nobody && kept != variable) is_private[kept] = false;
        kept = variable;
      }
    }
  }
  return is_private;
}

}  // namespace

Families find_families(const GeneralProblem& problem, bool merge_heads) {
  const Formula& formula = problem.formula;
  DisjointSets sets(formula.size());
  if (merge_heads) unite_heads(problem, sets);
  Families families{{}, private_variables(problem, sets)};
  const auto in_a_family = [&](NodeId node) {
    return !is_outcome(problem, node) || !families.is_private[formula.variable_of(node)];
  };

  std::vector<std::vector<NodeId>> members(formula.size());  // By the set's smallest node.
  std::size_t count = 0;
  for (const NodeId node : problem.dependencies.nodes()) {
    if (!in_a_family(node)) continue;
    if (is_outcome(problem, node))
      sets.unite(node, formula.variables()[formula.variable_of(node)].first);
    count += members[sets.find(node)].empty() ? 1 : 0;
    members[sets.find(node)].push_back(node);
  }
  std::vector<std::uint32_t> missing(formula.size());
  std::vector<std::vector<NodeId>> users(formula.size());
  each_use(problem, [&](NodeId head, NodeId node) {
    if (!in_a_family(node)) return;
    ++missing[sets.find(head)];
    users[sets.find(node)].push_back(sets.find(head));
  });
  std::vector<NodeId> ready;
  for (NodeId node = formula.size(); node-- > 0;) {
    if (!members[node].empty() && missing[node] == 0) ready.push_back(node);
  }
  while (!ready.empty()) {
    const NodeId family = ready.back();
    ready.pop_back();
    families.members.push_back(std::move(members[family]));
    for (const NodeId user : users[family]) {
      if (--missing[user] == 0) ready.push_back(user);
    }
  }
  return families.members.size() == count ? families : find_families(problem, false);
}

}  // namespace oddsmith
