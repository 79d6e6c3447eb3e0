#include "compile/factors/factors.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "model/fold.hpp"
#include "support/disjoint_sets.hpp"
#include "support/repeats.hpp"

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
  each_use(problem, [&](NodeId head, NodeId node) {
    if (!is_outcome(problem, node) || reused[formula.variable_of(node)]) return;
    const NodeId other = std::exchange(user[formula.variable_of(node)], head);
    if (other != nobody) sets.unite(other, head);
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

/// A row of a table that is certain has no disjunction to tie its head to the variable's others.
/// But all rows ask for one value of each parent, and no two ask for the same. Families of one
/// depth do not depend on each other, so merging those makes no cycle.
class RowMerger {
 public:
  RowMerger(const GeneralProblem& problem, Families& families)
      : problem_(problem), families_(families), family_of_(problem.formula.size(), nobody) {}

  void merge() {
    std::vector<std::vector<std::vector<NodeId>>> by_depth;
    std::vector<std::size_t> depths(problem_.formula.size());
    for (std::vector<NodeId>& family : std::exchange(families_.members, {})) {
      std::size_t depth = 0;
      each_body(family, [&](Guard body) {
        for (const Literal literal : body) depth = std::max(depth, depths[literal.node()]);
      });
      for (const NodeId node : family) depths[node] = depth + 1;
      by_depth.resize(std::max(by_depth.size(), depth + 1));
      by_depth[depth].push_back(std::move(family));
    }
    for (std::vector<std::vector<NodeId>>& level : by_depth) merge_level(level);
  }

 private:
  using Rows = std::set<std::vector<Literal>>;
  struct Open {
    std::size_t family;
    Rows rows;
  };

  template <class Visit>
  void each_body(const std::vector<NodeId>& family, Visit visit) const {
    for (const NodeId node : family) {
      for (const Guard body : problem_.formula.rules(node)) visit(body);
    }
  }

  /// The parents, or nothing unless the rules are such rows.
  std::vector<NodeId> read(const std::vector<NodeId>& family, Rows& rows) const {
    std::optional<std::vector<NodeId>> common;
    std::vector<Literal> row;
    std::vector<NodeId> parents;
    each_body(family, [&](Guard body) {
      if (common && common->empty()) return;
      row.clear();
      parents.clear();
      bool is_row = true;
      for (const Literal literal : body) {
        const NodeId parent = family_of_[literal.node()];
        if (parent == nobody) continue;
        is_row &= !literal.negated() || families_.members[parent].size() == 1;
        row.push_back(literal);
        parents.push_back(parent);
      }
      sort_distinct(parents);
      is_row &= parents.size() == row.size() && (!common || *common == parents);
      if (!common || !is_row) common = is_row ? parents : std::vector<NodeId>();
      sort_distinct(row);
      rows.insert(row);
    });
    return common.value_or(std::vector<NodeId>());
  }

  /// The rows of one table are written together, so each part is tried with the one before it.
  void merge_level(std::vector<std::vector<NodeId>>& level) {
    std::multimap<int, std::vector<NodeId>*> by_line;
    for (std::vector<NodeId>& family : level)
      by_line.emplace(level.size() > 1 ? problem_.model.place_of(family[0]).line : 0, &family);
    std::map<std::vector<NodeId>, Open> last;
    for (const auto& [line, family] : by_line) {
      Rows rows;
      const std::vector<NodeId> parents =
          level.size() > 1 ? read(*family, rows) : std::vector<NodeId>();
      Open& open = last[parents];
      const auto is_taken = [&](const std::vector<Literal>& row) {
        return open.rows.contains(row);
      };
      if (parents.empty() || open.rows.empty() || std::ranges::any_of(rows, is_taken)) {
        open = {families_.members.size(), {}};
        families_.members.emplace_back();
      }
      open.rows.merge(rows);
      for (const NodeId node : *family) {
        families_.members[open.family].push_back(node);
        family_of_[node] = static_cast<NodeId>(open.family);
      }
    }
  }

  const GeneralProblem& problem_;
  Families& families_;
  std::vector<NodeId> family_of_;  // By node.
};

}  // namespace

Families find_families(const GeneralProblem& problem, Merging merging) {
  const Formula& formula = problem.formula;
  DisjointSets sets(formula.size());
  if (merging != Merging::none) unite_heads(problem, sets);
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
  if (families.members.size() < count) return find_families(problem, Merging::none);
  if (merging == Merging::rows) RowMerger(problem, families).merge();
  return families;
}

}  // namespace oddsmith
