// The labels `t(Start, Key...)`, whose probabilities are to be learned.
#include <fmt/core.h>

#include <algorithm>

#include "read/logic/ground/output.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {

bool is_tunable(const Terms& terms, Term label) {
  return terms.arity(label) > 0 && terms.text(label) == "t";
}

/// Instances share their parameters unless they differ in a key, or in a label that has a value.
std::uint32_t Output::tune(const Clause& clause, Bindings& bindings, Arithmetic& arithmetic) {
  Terms& terms = program_->terms;
  const Choice& choice = program_->choices[clause.choice];
  std::vector<Term> shared;
  for (const Term label : terms.args(choice.labels)) {
    if (!is_tunable(terms, label)) shared.push_back(label);
    for (std::uint32_t i = 1; is_tunable(terms, label) && i < terms.arity(label); ++i)
      shared.push_back(terms.arg(label, i));
  }
  const Term pattern = terms.make(atoms::tuple, shared);
  const Term key = bindings.resolve(pattern);
  if (!terms.ground(key))
    throw Fault("NonGroundProbabilisticClause",
                "a key of the label t(...) has no value when it is needed; bind it in the body or "
                "the call");
  const auto [entry, is_new] = tunable_index_.try_emplace({clause.choice, key}, tunables.size());
  if (!is_new) return entry->second;

  const std::vector<Term> before(bindings.values().begin(), bindings.values().end());
  TunableClause made{{}, "", program_->locate(clause.place), {}};
  for (const Term label : terms.args(choice.labels)) {
    const Term start = bindings.resolve(is_tunable(terms, label) ? terms.arg(label, 0) : label);
    TunableClause::Head& head =
        made.heads.emplace_back(TunableClause::Head{"", "", is_tunable(terms, label), {}});
    if (is_variable(start)) continue;
    head.probability = static_cast<double>(arithmetic.real(arithmetic.evaluate(start, bindings)));
    if (!(*head.probability >= 0 && *head.probability <= 1))
      throw Fault("InvalidValue", "the start " + brief(terms, start) +
                                      " is outside [0, 1]; write a probability, or t(_)");
  }
  bindings.reset(clause.variables);
  const auto [file, line, column] = clause.place;
  const auto text = [&, &names = program_->variable_names[{file, line, column}]](Term term) {
    return print_as_written(terms, bindings.resolve(term), names);
  };
  if (!terms.ground(pattern)) {
    for (std::uint32_t i = 0; i < made.heads.size(); ++i) {
      const Term label = terms.arg(choice.labels, i);
      const Term start = made.heads[i].is_tunable ? terms.arg(label, 0) : label;
      const bool is_given = made.heads[i].probability.has_value();
      made.unlearned += fmt::format(
          "{}({})::{}", i == 0 ? "" : "; ",
          is_given ? text(start) : fmt::format("1/{}", std::max<std::size_t>(2, made.heads.size())),
          text(terms.arg(choice.written, i)));
    }
    made.unlearned += " :- (" + text(clause.written_body) + ")";
    made.exception = text(terms.list(shared)) + " \\== " + text(terms.list(terms.args(key)));
  }
  bindings.unify(pattern, key);
  for (std::uint32_t i = 0; i < made.heads.size(); ++i) {
    made.heads[i].label = text(terms.arg(choice.labels, i));
    made.heads[i].atom = text(terms.arg(choice.written, i));
  }
  if (clause.written_body != atoms::truth) made.body = text(clause.written_body);
  bindings.restore(before);
  tunables.push_back(std::move(made));
  return entry->second;
}

std::vector<TunableClause> Output::take_tunables(const Formula& pruned, Meter& meter) {
  Terms& terms = program_->terms;
  Bindings bindings(terms, meter);
  Arithmetic arithmetic(terms, meter);
  const auto is_tuned = [&](Term label) { return is_tunable(terms, label); };
  const auto is_plain = [&](Term label) {
    return is_tuned(label) ? terms.arity(label) == 1 : terms.ground(label);
  };
  // Those that no example needs are parameters all the same.
  for (const Clause& clause : program_->clauses) {
    if (clause.choice == none || clause.alternative > 0 ||
        program_->choices[clause.choice].labels == no_term)
      continue;
    const std::vector<Term> labels = terms.args(program_->choices[clause.choice].labels);
    bindings.reset(clause.variables);
    if (std::ranges::any_of(labels, is_tuned) && std::ranges::all_of(labels, is_plain))
      tune(clause, bindings, arithmetic);
  }
  for (std::uint32_t index = 0; index < pruned.variables().size(); ++index) {
    const auto own = tuned.find(pruned.origin(pruned.variables()[index].first));
    if (own != tuned.end()) tunables[own->second].variables.push_back(index);
  }
  std::vector<TunableClause> in_order;
  for (const auto& [key, index] : tunable_index_) in_order.push_back(std::move(tunables[index]));
  return in_order;
}

}  // namespace oddsmith::logic
