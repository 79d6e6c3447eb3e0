#pragma once

#include <string_view>
#include <unordered_set>
#include <vector>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/load.hpp"

namespace oddsmith::logic {

/// Grounds the queries, evidence, utilities and sums that a task needs, and puts them in a model.
/// Call the members in the order they are declared. Each throws Error and LimitReached.
class Assembler {
 public:
  Assembler(Program& program, Grounder& grounder, Meter& meter, const Request& request);

  /// Runs the bodies that select the events, and returns the events' atoms.
  std::vector<Term> select_events();
  /// The model, but for its formula, which is still the grounder's.
  Model ground_events();
  /// The nodes of the named decisions, in order, and then of any others that must be kept.
  std::vector<NodeId> ground_decisions();
  void add_disjunctions(Model& model);

 private:
  /// An event as selected, which may still have variables.
  struct Selected {
    Term atom;
    bool negated;
    Term weight;
    Place place;
  };
  struct Instance {
    Term atom;
    bool negated;
    Literal event;
  };
  using Selection = std::vector<Selected>;

  Selection select(std::string_view name, std::uint32_t arity);
  void select(PredicateId predicate, Selection& out);
  Selection select(const SumDeclaration& sum);
  [[nodiscard]] bool calls_its_event(ClauseId id) const;
  void select_evidence();
  std::vector<Instance> instances(const Selected& selected, bool list_if_none);
  NamedEvent named(const Instance& instance, Place place);
  void add_query(Model& model, const Instance& instance, Place place);
  Sum ground_sum(Model& model, const Selection& selection, Place place);
  double number(Term expression, std::string_view role, Place place);
  bool is_misnamed_decision(Term atom);
  NodeId named_decision(const NamedEvent& named);
  void ground_declared_decisions(bool disjunctions_only);

  Program& program_;
  Terms& terms_;
  Grounder& grounder_;
  Meter& meter_;
  const Request& request_;
  Bindings bindings_;
  Arithmetic arithmetic_;

  Selection queries_;
  Selection evidence_;
  Selection objective_;
  std::vector<Selection> constraints_;
  std::unordered_set<std::uint64_t> listed_;  // The atoms of the model's queries, with their signs.
};

}  // namespace oddsmith::logic
