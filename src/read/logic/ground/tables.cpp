#include "read/logic/ground/tables.hpp"

#include <algorithm>

namespace oddsmith::logic {

Tables::Slot& Tables::slot(Term term) {
  if (term >= slots_.size()) slots_.resize(program_->terms.size() + 256);
  return slots_[term];
}

Term Tables::key(Term call, bool proofs) {
  return proofs ? program_->terms.make(atoms::tuple, {call}) : call;
}

TableId Tables::find(Term call, bool proofs) { return slot(key(call, proofs)).table; }

TableId Tables::add(Term call, PredicateId predicate, bool proofs) {
  Table& table = tables_.emplace_back(Table{call, predicate});
  table.proofs = proofs;
  table.merges = !proofs;
  return slot(key(call, proofs)).table = static_cast<TableId>(tables_.size() - 1);
}

TableId Tables::add_listed(std::span<const std::pair<Term, Literal>> answers) {
  const auto id = static_cast<TableId>(tables_.size());
  tables_.push_back({no_term, none});
  for (const auto& [term, literal] : answers) append(id, term, literal);
  return id;
}

// A shared atom also holds where a more general answer does, which an impure caller could notice.
bool Tables::shares_atoms(const Table& table) const {
  const Predicate& predicate = program_->predicates[table.predicate];
  return !table.proofs && predicate.pure &&
         (predicate.grounds || !predicate.inspected || program_->terms.ground(table.call));
}

AnswerId Tables::append(TableId id, Term term, Literal literal) {
  const auto added = static_cast<AnswerId>(answers_.size());
  answers_.push_back({term, literal, id});
  Table& table = tables_[id];
  (table.first == none ? table.first : answers_[table.last].next) = added;
  table.last = added;
  table.general = table.general || !program_->terms.ground(term);
  return added;
}

AnswerId Tables::find_or_add(TableId id, Term term) {
  const Table& table = tables_[id];
  const auto next = static_cast<AnswerId>(answers_.size());
  AnswerId found = std::min(table.first, next);
  if (!program_->terms.ground(table.call)) {
    const auto same = [&](AnswerId other) {
      return answers_[other].table == id && answers_[other].term == term;
    };
    AnswerId& earliest = slot(term).answer;
    found = earliest = std::min(earliest, next);
    if (found != next && !same(found))
      found = answer_index_.intern(mix(mix(1, id), term), next, same);
  }
  return found != next && table.merges ? found : append(id, term, never);
}

bool Tables::derive(TableId id, Term term, std::span<const Literal> body, Place place) {
  const std::size_t before = answers_.size();
  Literal& literal = answers_[find_or_add(id, term)].literal;
  const bool added = answers_.size() > before;
  Slot* shared = shares_atoms(tables_[id]) && program_->terms.ground(term) ? &slot(term) : nullptr;
  if (shared != nullptr) literal = shared->literal;
  if (literal == always || (shared != nullptr && shared->settled)) return added;

  if (literal == never && !body.empty()) {
    const bool recursive = program_->predicates[tables_[id].predicate].recursive;
    literal = Literal(output_->add_atom(term, place, recursive));
  }
  // An atom that turns out certain may already be in use, so it still gets the empty rule.
  if (literal != never) output_->formula.add_rule(literal.node(), body);
  if (body.empty()) literal = always;
  if (shared != nullptr) shared->literal = literal;
  return added;
}

void Tables::complete(TableId id) {
  Table& table = tables_[id];
  table.position = none;
  if (table.any != never) define_any(table);
  // An answer with variables also proves instances that are not listed with it.
  if (!shares_atoms(table) || table.general) return;
  for (AnswerId at = table.first; at != none; at = answers_[at].next) {
    slot(answers_[at].term).settled = true;
  }
}

Literal Tables::any_answer(TableId id, Place place) {
  Table& table = tables_[id];
  if (table.any != never) return table.any;
  if (table.complete()) {
    if (table.first == none) return never;
    if (table.first == table.last) return answers_[table.first].literal;
    for (AnswerId at = table.first; at != none; at = answers_[at].next) {
      if (answers_[at].literal == always) return table.any = always;
    }
  }
  const bool recursive = program_->predicates[table.predicate].recursive;
  table.any = Literal(output_->add_atom(table.call, place, recursive));
  if (table.complete()) define_any(table);
  return table.any;
}

void Tables::define_any(const Table& table) {
  for (AnswerId at = table.first; at != none; at = answers_[at].next) {
    const Literal& literal = answers_[at].literal;
    output_->formula.add_rule(table.any.node(), {&literal, literal == always ? 0U : 1U});
  }
}

PredicateId Tables::largest_predicate() const {
  std::vector<std::size_t> sizes(program_->predicates.size());
  const auto count = [&](const Table& table) {
    if (table.predicate == none) return;
    sizes[table.predicate] += program_->predicates[table.predicate].cyclic ? 16 : 1;
  };
  for (const Table& table : tables_) count(table);
  for (const Answer& found : answers_) count(tables_[found.table]);
  return static_cast<PredicateId>(std::ranges::max_element(sizes) - sizes.begin());
}

}  // namespace oddsmith::logic
