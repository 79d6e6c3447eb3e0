#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/formula.hpp"
#include "model/model.hpp"
#include "model/tunable.hpp"
#include "read/logic/program/program.hpp"
#include "support/limits.hpp"

namespace oddsmith::logic {

/// The formula that grounding builds, and what its nodes stand for.
class Output {
 public:
  struct Origin {
    Term term;
    Place place;
  };
  /// Exactly one of these decisions is true.
  struct Disjunction {
    std::vector<NodeId> decisions;
    Place place;
  };

  explicit Output(Program& program) : program_(&program) {}

  NodeId add_atom(Term term, Place place, bool recursive) {
    return formula.add_atom(origin(term, place), recursive);
  }

  /// The outcome or decision that selects the head of a labelled clause under these bindings. It is
  /// made on first use, along with those of the other heads. Throws: Fault.
  Literal choose(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic);

  /// The node of a ground atom that has been met as a decision, or `none`.
  [[nodiscard]] NodeId decision(Term atom) const {
    const auto found = decisions_.find(atom);
    return found == decisions_.end() ? none : found->second;
  }

  /// For learning: the clauses with labels `t(...)`, and their instances in what is left of the
  /// formula.
  [[nodiscard]] std::vector<TunableClause> take_tunables(const Formula& pruned, Meter& meter);

  Formula formula;
  std::vector<Origin> origins{{atoms::truth, {}}};
  std::vector<Disjunction> disjunctions;
  std::vector<TunableClause> tunables;
  std::unordered_map<std::uint32_t, std::uint32_t> tuned;  ///< By the origin of a random variable.

 private:
  struct Instance {
    std::uint32_t choice;
    Term binding;
    NodeId first;
  };

  std::uint32_t origin(Term term, Place place) {
    origins.push_back({term, place});
    return static_cast<std::uint32_t>(origins.size() - 1);
  }
  std::uint32_t tune(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic);
  void require_ground(Term heads) const;
  Literal decide(const Clause& clause, Term heads);
  NodeId add_variable(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic);
  /// The instance's position, and whether it is new.
  std::pair<std::uint32_t, bool> instance(std::uint32_t choice, Term binding);

  Program* program_;
  std::vector<Instance> instances_;
  HashIndex instance_index_;
  std::map<std::pair<std::uint32_t, Term>, std::uint32_t> tunable_index_;  // By choice and key.
  std::unordered_map<Term, NodeId> decisions_;
  std::vector<Probability> probabilities_;
};

[[nodiscard]] bool is_tunable(const Terms& terms, Term label);

/// Drops the nodes on which no query, evidence or sum depends, and the decision disjunctions among
/// them. The decision nodes in `kept` stay regardless, and are renumbered in place.
/// Requires: the model has no decision names yet.
void prune(Model& model, std::span<NodeId> kept, const Limits& limits);

/// Throws: Error, listing the atoms of one cycle, if some atom depends on itself through a
/// negation.
void reject_negative_cycles(const Model& model);

}  // namespace oddsmith::logic
