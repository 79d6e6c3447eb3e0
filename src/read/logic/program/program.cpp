#include "read/logic/program/program.hpp"

#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {

PredicateId Program::predicate(Term name, std::uint32_t arity) {
  const auto next = static_cast<PredicateId>(predicates.size());
  const PredicateId id = index_.intern(mix(mix(1, name), arity), next, [&](PredicateId other) {
    return predicates[other].name == name && predicates[other].arity == arity;
  });
  if (id == next) {
    Predicate& added = predicates.emplace_back();
    added.name = name;
    added.arity = arity;
    if (!terms.hidden(name)) added.builtin = find_builtin(terms.text(name), arity);
  }
  return id;
}

PredicateId Program::hidden_predicate(std::string name, std::size_t arity) {
  const PredicateId id =
      predicate(terms.hidden_atom(std::move(name)), static_cast<std::uint32_t>(arity));
  predicates[id].declared = true;
  return id;
}

ClauseId Program::add(Clause clause) {
  clauses.push_back(std::move(clause));
  return static_cast<ClauseId>(clauses.size() - 1);
}

std::string Program::indicator(PredicateId id) const {
  return brief(terms, predicates[id].name) + "/" + std::to_string(predicates[id].arity);
}

}  // namespace oddsmith::logic
