#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "compile/general/cycles.hpp"
#include "compile/general/leaf_coins.hpp"
#include "diagram/bdd/manager.hpp"
#include "diagram/sdd/manager.hpp"
#include "model/fold.hpp"

namespace oddsmith {

/// How far down a function starts. Conjoining from the bottom up only adds to the top of a result.
inline std::uint32_t depth_of(const bdd::Manager& manager, const bdd::Bdd& f) {
  return manager.level(f.edge());
}
inline std::uint32_t depth_of(const sdd::Manager& manager, const sdd::Sdd& f) {
  const sdd::Place place = manager.store().place(f.edge());
  return place == sdd::nowhere ? place : manager.vtree().rank(place);
}

/// The functions of a formula's nodes in either kind of diagram, built a group at a time.
template <class Manager>
class NodeFunctions {
 public:
  using Function = FunctionOf<Manager>;

  /// `dependencies` are those of `roots`.
  NodeFunctions(const Formula& formula, const Dependencies& dependencies,
                std::span<const Literal> roots, Manager& manager, const Limits& limits)
      : formula_(formula),
        dependencies_(dependencies),
        manager_(manager),
        limits_(limits),
        ticker_(limits),
        functions_(formula.size()),
        uses_(formula.size()) {
    functions_[always.node()] = manager.constant(true);
    for (const Literal root : roots) ++uses_[root.node()];
    for (std::uint32_t index = 0; index < dependencies.group_count(); ++index)
      each_operand(index, [&](NodeId operand) { ++uses_[operand]; });
  }

  /// Within a cycle, only atoms that are roots or are used outside it get a function.
  [[nodiscard]] Function& at(NodeId node) { return functions_[node]; }
  [[nodiscard]] Function function(Literal literal) const {
    return literal.negated() ? ~functions_[literal.node()] : functions_[literal.node()];
  }

  /// Visits the nodes outside a group that its rules use, once for each use.
  template <class Visit>
  void each_operand(std::uint32_t index, Visit visit) const {
    for (const NodeId node : dependencies_.group(index)) {
      for (const Guard body : formula_.rules(node)) {
        for (const Literal literal : body) {
          if (dependencies_.group_of(literal.node()) != index) visit(literal.node());
        }
      }
    }
  }

  /// Builds a group of atoms from the functions that its operands have now.
  void build_atoms(std::uint32_t index) {
    if (dependencies_.cyclic(index)) return build_cycle(index);
    const NodeId atom = dependencies_.group(index)[0];
    for (const Guard body : formula_.rules(atom)) {
      for (const Literal literal : body) parts_.push_back(function(literal));
      failures_.push_back(~conjunction(parts_));
    }
    functions_[atom] = ~conjunction(failures_);
  }

  /// Builds every group, and keeps a function only while something needs it. Returns each event
  /// together with the evidence, and last the evidence alone.
  std::vector<Function> build_events(const GeneralProblem& problem, const LeafCoins& leaves) {
    for (; progress_ < dependencies_.group_count(); ++progress_) {
      current_ = dependencies_.group(progress_)[0];
      if (formula_.kind(current_) == Formula::Kind::atom) {
        build_atoms(progress_);
      } else if (formula_.kind(current_) != Formula::Kind::truth) {
        functions_[current_] = leaves.function(current_, manager_);
      }
      each_operand(progress_, [&](NodeId operand) {
        if (--uses_[operand] == 0) functions_[operand] = {};
      });
    }
    for (const NamedEvent& known : problem.model.evidence) parts_.push_back(function(known.event));
    const Function evidence = conjunction(parts_);
    std::vector<Function> roots;
    for (const Literal event : problem.events) {
      current_ = event.node();
      roots.push_back(function(event) & evidence);
      ++progress_;
    }
    roots.push_back(evidence);
    functions_.clear();
    return roots;
  }

  /// How far `build_events` has come, and the node that it is at.
  [[nodiscard]] std::uint32_t progress() const { return progress_; }
  [[nodiscard]] NodeId current() const { return current_; }

 private:
  Function conjunction(std::vector<Function>& parts) {
    std::ranges::sort(parts, std::greater<>(),
                      [&](const Function& part) { return depth_of(manager_, part); });
    Function all = manager_.constant(true);
    for (const Function& part : parts) {
      ticker_.tick();
      all &= part;
    }
    parts.clear();
    return all;
  }

  void build_cycle(std::uint32_t index) {
    const std::span<const NodeId> group = dependencies_.group(index);
    local_.resize(formula_.size());
    for (std::uint32_t i = 0; i < group.size(); ++i) local_[group[i]] = i;
    std::vector<CycleRule<Function>> rules;
    std::vector<bool> wanted;
    for (const NodeId atom : group) {
      wanted.push_back(uses_[atom] > 0);
      for (const Guard body : formula_.rules(atom)) {
        CycleRule<Function> rule{local_[atom], {}, {}};
        for (const Literal literal : body) {
          if (dependencies_.group_of(literal.node()) == index) {
            rule.needs.push_back(local_[literal.node()]);
          } else {
            parts_.push_back(function(literal));
          }
        }
        rule.guard = conjunction(parts_);
        if (!rule.guard.is_false()) rules.push_back(std::move(rule));
      }
    }
    std::vector<Function> holds = least_model(wanted, std::move(rules), manager_, limits_);
    for (std::uint32_t i = 0; i < group.size(); ++i) {
      if (wanted[i]) functions_[group[i]] = std::move(holds[i]);
    }
  }

  const Formula& formula_;
  const Dependencies& dependencies_;
  Manager& manager_;
  const Limits& limits_;
  Ticker ticker_;
  std::vector<Function> functions_;  // By node.
  std::vector<std::uint32_t> uses_;  // By node: as a root, or outside its group.
  std::vector<Function> parts_;
  std::vector<Function> failures_;
  std::vector<std::uint32_t> local_;
  std::uint32_t progress_ = 0;
  NodeId current_ = 0;
};

}  // namespace oddsmith
