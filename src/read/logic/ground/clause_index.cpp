#include "read/logic/ground/clause_index.hpp"

namespace oddsmith::logic {

ClauseIndex::Cursor ClauseIndex::candidates(PredicateId id, bool as_written, Term goal,
                                            const Bindings& bindings) {
  constexpr std::uint32_t worth_indexing = 6;
  const Terms& terms = program_->terms;
  const Predicate& predicate = program_->predicates[id];
  const bool own_list = !as_written && (predicate.rewritten || predicate.facts);
  const std::vector<ClauseId>& clauses = own_list ? predicate.clauses() : predicate.written;
  if (clauses.empty()) return {};
  if (entries_.size() <= 2 * id) entries_.resize(2 * program_->predicates.size());
  Entry& entry = entries_[2 * id + (own_list ? 1 : 0)];
  // Rewritten clauses are only ever replaced by newer ones, so the first tells if these are stale.
  if (entry.all.size() == 0 || pool_[entry.all.keyed] != clauses[0]) {
    entry = {enter(clauses, own_list && predicate.facts), {}};
  }
  Cursor best = entry.all;
  for (std::uint32_t i = 0; i < predicate.arity && best.size() >= worth_indexing; ++i) {
    const Term key = bindings.follow(terms.arg(goal, i));
    if (!terms.ground(key)) continue;
    entry.arguments.resize(predicate.arity);
    if (!entry.arguments[i]) entry.arguments[i] = build(entry.all, i);
    const ArgumentIndex& index = *entry.arguments[i];
    Cursor cursor = index.unkeyed;
    const std::uint32_t bucket = index.lookup.find(
        mix(1, key), [&](std::uint32_t other) { return index.buckets[other].key == key; });
    if (bucket != none) {
      cursor.keyed = index.buckets[bucket].begin;
      cursor.keyed_end = index.buckets[bucket].end;
    }
    if (cursor.size() < best.size()) best = cursor;
  }
  return best;
}

ClauseIndex::Cursor ClauseIndex::enter(const std::vector<ClauseId>& clauses, bool distinct_heads) {
  const std::uint32_t begin = pool_size();
  HashIndex seen;
  for (const ClauseId id : clauses) {
    const Term head = program_->clauses[id].head;
    const auto same = [&](ClauseId other) { return program_->clauses[other].head == head; };
    if (!distinct_heads || seen.intern(mix(1, head), id, same) == id) pool_.push_back(id);
  }
  return {begin, pool_size()};
}

std::unique_ptr<ClauseIndex::ArgumentIndex> ClauseIndex::build(Cursor all, std::uint32_t argument) {
  const std::vector<ClauseId> clauses(pool_.begin() + all.keyed, pool_.begin() + all.keyed_end);
  const Terms& terms = program_->terms;
  auto index = std::make_unique<ArgumentIndex>();
  std::vector<Bucket>& buckets = index->buckets;
  std::vector<std::uint32_t> bucket_of(clauses.size(), none);
  index->unkeyed.open = pool_size();
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const Term key = terms.arg(program_->clauses[clauses[i]].head, argument);
    if (!terms.ground(key)) {
      pool_.push_back(clauses[i]);
      continue;
    }
    bucket_of[i] =
        index->lookup.intern(mix(1, key), static_cast<std::uint32_t>(buckets.size()),
                             [&](std::uint32_t other) { return buckets[other].key == key; });
    if (bucket_of[i] == buckets.size()) buckets.push_back({key, 0, 0});
    ++buckets[bucket_of[i]].end;
  }
  std::uint32_t next = index->unkeyed.open_end = pool_size();
  for (Bucket& bucket : buckets) {
    bucket.begin = next;
    next += std::exchange(bucket.end, next);
  }
  pool_.resize(next);
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    if (bucket_of[i] != none) pool_[buckets[bucket_of[i]].end++] = clauses[i];
  }
  return index;
}

}  // namespace oddsmith::logic
