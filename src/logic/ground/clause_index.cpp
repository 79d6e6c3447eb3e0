#include "logic/ground/clause_index.hpp"

namespace oddsmith::logic {

ClauseIndex::Cursor ClauseIndex::candidates(PredicateId id, bool as_written, Term goal,
                                            const Bindings& bindings) {
  constexpr std::uint32_t worth_indexing = 6;
  const Terms& terms = program_->terms;
  const Predicate& predicate = program_->predicates[id];
  const bool rewritten = !as_written && predicate.rewritten;
  const std::vector<ClauseId>& clauses = rewritten ? predicate.clauses() : predicate.written;
  if (entries_.size() <= 2 * id) entries_.resize(2 * program_->predicates.size());
  Entry& entry = entries_[2 * id + (rewritten ? 1 : 0)];
  // Rewritten clauses are replaced at most by newer ones, so the last one tells if these are stale.
  if (!clauses.empty() &&
      (entry.all.size() == 0 || pool_[entry.all.keyed_end - 1] != clauses.back())) {
    entry.arguments.clear();
    entry.all.keyed = pool_size();
    pool_.insert(pool_.end(), clauses.begin(), clauses.end());
    entry.all.keyed_end = pool_size();
  }
  Cursor best = entry.all;
  for (std::uint32_t i = 0; i < predicate.arity && best.size() >= worth_indexing; ++i) {
    const Term key = bindings.follow(terms.arg(goal, i));
    if (!terms.ground(key)) continue;
    entry.arguments.resize(predicate.arity);
    if (!entry.arguments[i]) entry.arguments[i] = build(clauses, i);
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

std::unique_ptr<ClauseIndex::ArgumentIndex> ClauseIndex::build(const std::vector<ClauseId>& clauses,
                                                               std::uint32_t argument) {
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
