#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "read/logic/program/program.hpp"
#include "read/logic/terms/bindings.hpp"

namespace oddsmith::logic {

/// Finds the clauses that may match a call, through hash indexes on single arguments, each built
/// when a call first binds that argument.
class ClauseIndex {
 public:
  /// Two ranges of the pool, which `take` merges into program order.
  struct Cursor {
    std::uint32_t keyed = 0;
    std::uint32_t keyed_end = 0;
    std::uint32_t open = 0;
    std::uint32_t open_end = 0;

    [[nodiscard]] std::uint32_t size() const { return keyed_end - keyed + open_end - open; }
  };

  explicit ClauseIndex(const Program& program) : program_(&program) {}

  /// `goal` is local to `bindings`. Unless `as_written`, any rewritten clauses are used, and a
  /// repeated fact is listed once.
  Cursor candidates(PredicateId predicate, bool as_written, Term goal, const Bindings& bindings);

  /// Requires: the cursor is not empty.
  ClauseId take(Cursor& cursor) const {
    const bool keyed = cursor.open == cursor.open_end || (cursor.keyed != cursor.keyed_end &&
                                                          pool_[cursor.keyed] < pool_[cursor.open]);
    return pool_[keyed ? cursor.keyed++ : cursor.open++];
  }

 private:
  struct Bucket {
    Term key;
    std::uint32_t begin;
    std::uint32_t end;
  };
  struct ArgumentIndex {
    HashIndex lookup;
    std::vector<Bucket> buckets;
    Cursor unkeyed;  ///< The clauses in which the argument is not ground.
  };
  struct Entry {
    Cursor all;
    std::vector<std::unique_ptr<ArgumentIndex>> arguments;
  };

  [[nodiscard]] std::uint32_t pool_size() const { return static_cast<std::uint32_t>(pool_.size()); }
  Cursor enter(const std::vector<ClauseId>& clauses, bool distinct_heads);
  std::unique_ptr<ArgumentIndex> build(Cursor all, std::uint32_t argument);

  const Program* program_;
  std::vector<Entry> entries_;  // Two for each predicate: as written, and not.
  std::vector<ClauseId> pool_;
};

}  // namespace oddsmith::logic
