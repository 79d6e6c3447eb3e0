#include "read/logic/ground/output.hpp"

#include <algorithm>

#include "model/odds.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/repeats.hpp"

namespace oddsmith::logic {

std::pair<std::uint32_t, bool> Output::instance(std::uint32_t choice, Term binding) {
  const auto next = static_cast<std::uint32_t>(instances_.size());
  const std::uint32_t found =
      instance_index_.intern(mix(mix(1, choice), binding), next, [&](std::uint32_t other) {
        return instances_[other].choice == choice && instances_[other].binding == binding;
      });
  if (found == next) instances_.push_back({choice, binding, none});
  return {found, found == next};
}

void Output::require_ground(Term heads) const {
  const Terms& terms = program_->terms;
  for (std::uint32_t i = 0; i < terms.arity(heads); ++i) {
    if (terms.ground(terms.arg(heads, i))) continue;
    throw Fault("NonGroundProbabilisticClause",
                "the labelled head " + brief(terms, terms.arg(heads, i)) +
                    " still has a variable when it is needed; bind it in the body or the call");
  }
}

Literal Output::choose(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic) {
  const Choice& choice = program_->choices[clause.choice];
  if (choice.labels == no_term) return decide(clause, bindings.normal(choice.heads));
  const auto [at, added] = instance(clause.choice, bindings.normal(choice.binding));
  // An instance whose first use failed is still without a variable.
  if (added || instances_[at].first == none) {
    instances_[at].first = add_variable(clause, bindings, arithmetic);
  }
  return Literal(instances_[at].first + clause.alternative);
}

NodeId Output::add_variable(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic) {
  const Terms& terms = program_->terms;
  const Choice& choice = program_->choices[clause.choice];
  const Term heads = bindings.normal(choice.heads);
  require_ground(heads);
  const std::uint32_t own =
      origin(terms.arity(heads) == 1 ? terms.arg(heads, 0) : heads, clause.place);
  if (program_->environment.learns &&
      std::ranges::any_of(terms.args(choice.labels),
                          [&](Term label) { return is_tunable(terms, label); })) {
    tuned[own] = tune(clause, bindings, arithmetic);
    return formula.add_variable(own, std::vector<Probability>(terms.arity(heads)));
  }
  probabilities_.clear();
  Probability total = 0;
  Probability last_places = 0;
  for (std::uint32_t i = 0; i < terms.arity(choice.labels); ++i) {
    const Term label = bindings.resolve(terms.arg(choice.labels, i));
    if (!terms.ground(label)) {
      throw Fault("NonGroundProbabilisticClause",
                  "the probability of " + brief(terms, terms.arg(heads, i)) +
                      " has no value when it is needed; bind it in the body or the call");
    }
    if (terms.kind(label) == Kind::atom && !terms.is(label, "epsilon", 0)) {
      throw Fault("InvalidValue", "the probability " + brief(terms, label) +
                                      " is not a number; write a number from 0 to 1");
    }
    const Term number = arithmetic.evaluate(label, bindings);
    Probability value = arithmetic.real(number);
    if (!(value >= -label_rounding && value <= 1 + label_rounding)) {
      throw Fault("InvalidValue", "the probability of " + brief(terms, terms.arg(heads, i)) +
                                      " is " + brief(terms, number) +
                                      ", outside [0, 1]; check the data that it comes from");
    }
    value = std::clamp<Probability>(value, 0, 1);
    probabilities_.push_back(value);
    total += value;
    if (terms.kind(number) == Kind::real) last_places += terms.last_place(number);
  }
  if (!fit_labels(probabilities_, last_places)) {
    throw Fault("InvalidValue", "the probabilities of this disjunction add up to " +
                                    print_real(total) + "; lower them to a total of at most 1");
  }
  return formula.add_variable(own, probabilities_);
}

Literal Output::decide(const Clause& clause, Term heads) {
  const Terms& terms = program_->terms;
  require_ground(heads);
  const std::uint32_t count = terms.arity(heads);
  for (std::uint32_t i = 0; i < count; ++i) {
    const auto [entry, added] = decisions_.try_emplace(terms.arg(heads, i), none);
    if (added) entry->second = formula.add_decision(origin(entry->first, clause.place));
  }
  if (count > 1 && instance(none, heads).second) {
    std::vector<NodeId> members(count);
    for (std::uint32_t i = 0; i < count; ++i) members[i] = decision(terms.arg(heads, i));
    sort_distinct(members);
    disjunctions.push_back({std::move(members), clause.place});
  }
  return Literal(decision(terms.arg(heads, clause.alternative)));
}

}  // namespace oddsmith::logic
