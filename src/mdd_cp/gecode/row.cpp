// GAC-4R. The lists of rows by value are shared; a space keeps a bit for each row, and for each
// value the number of live rows that hold it.
#include "mdd_cp/gecode/propagator.hpp"
#include "mdd_cp/graph.hpp"

namespace oddsmith::mdd_cp {
namespace {

class Gac4r : public Sharing<Rows> {
 public:
  Gac4r(Home home, Views& views, std::shared_ptr<const Rows> rows)
      : Sharing(home, views, std::move(rows)),
        live_(static_cast<Space&>(home).alloc<Word>(words())),
        supports_(static_cast<Space&>(home).alloc<std::uint32_t>(entries())),
        alive_(shared_->count) {
    std::fill_n(live_, words(), 0);
    add_range(live_, 0, alive_);
    for (std::uint32_t entry = 0; entry < entries(); ++entry)
      supports_[entry] = shared_->with(entry).size();
  }
  Gac4r(Space& home, Gac4r& other)
      : Sharing(home, other),
        live_(copy_of(home, other.live_, words())),
        supports_(copy_of(home, other.supports_, entries())),
        alive_(other.alive_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) Gac4r(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    thread_local std::vector<std::uint32_t> gone;
    for (int column = 0; column < x.size(); ++column) {
      if (!take_change(column)) continue;
      gone.clear();
      std::uint32_t doomed = 0;
      std::size_t listed = 0;
      Gecode::Int::ViewRanges<IntView> range(x[column]);
      for (std::uint32_t entry = shared_->columns[column]; entry < shared_->columns[column + 1];
           ++entry) {
        if (supports_[entry] == 0) continue;
        while (range() && range.max() < shared_->values[entry]) ++range;
        if (range() && range.min() <= shared_->values[entry]) continue;
        gone.push_back(entry);
        doomed += supports_[entry];
        listed += shared_->with(entry).size();
      }
      if (doomed == alive_) return Gecode::ES_FAILED;
      if (2 * doomed > alive_ || listed > alive_ * shared_->arity + words()) {
        reset(column, gone);
      } else {
        remove(gone);
      }
    }
    return prune(home);
  }

  std::size_t dispose(Space& home) override {
    static_cast<void>(Sharing::dispose(home));
    return sizeof(*this);
  }

 private:
  [[nodiscard]] std::uint32_t words() const { return words_for(shared_->count); }
  [[nodiscard]] std::uint32_t entries() const { return shared_->values.size(); }

  void remove(const std::vector<std::uint32_t>& gone) {
    for (const std::uint32_t entry : gone) {
      for (const std::uint32_t row : shared_->with(entry)) {
        if (bit(live_, row) == 0) continue;
        drop_bit(live_, row);
        --alive_;
        for (const std::uint32_t cell : shared_->row(row)) --supports_[cell];
      }
    }
  }

  /// Counts the survivors afresh, found by the column's other values or else among the live rows.
  void reset(int column, const std::vector<std::uint32_t>& gone) {
    const Rows& rows = *shared_;
    for (const std::uint32_t entry : gone) supports_[entry] = 0;
    const auto for_each_left = [&](auto visit) {
      for (std::uint32_t entry = rows.columns[column]; entry < rows.columns[column + 1]; ++entry) {
        if (supports_[entry] > 0) visit(rows.with(entry));
      }
    };
    std::size_t listed = 0;
    for_each_left([&](auto holders) { listed += holders.size(); });
    thread_local std::vector<std::uint32_t> scratch;
    std::uint32_t* survivors = with_room(scratch, std::size_t{alive_} + 1);
    std::uint32_t count = 0;
    if (listed < 2 * std::size_t{alive_}) {
      for_each_left([&](auto holders) {
        for (const std::uint32_t row : holders) {
          survivors[count] = row;
          count += bit(live_, row);
        }
      });
    } else {
      for_each_bit(live_, words(), [&](std::uint32_t row) {
        survivors[count] = row;
        count += supports_[rows.row(row)[column]] > 0 ? 1 : 0;
      });
    }
    std::fill_n(live_, words(), 0);
    std::fill_n(supports_, entries(), 0);
    for (const std::uint32_t row : std::span(survivors, count)) {
      add_bit(live_, row);
      for (const std::uint32_t cell : rows.row(row)) ++supports_[cell];
    }
    alive_ = count;
  }

  ExecStatus prune(Space& home) {
    thread_local std::vector<int> values;
    int open = 0;
    for (int column = 0; column < x.size(); ++column) {
      if (x[column].assigned()) continue;
      values.clear();
      for (std::uint32_t entry = shared_->columns[column]; entry < shared_->columns[column + 1];
           ++entry) {
        if (supports_[entry] > 0) values.push_back(shared_->values[entry]);
      }
      open += values.size() > 1 ? 1 : 0;
      if (values.size() == x[column].size()) continue;
      Gecode::Iter::Values::Array kept(values.data(), static_cast<int>(values.size()));
      GECODE_ME_CHECK(x[column].narrow_v(home, kept, false));
      note(column);
    }
    return open < 2 ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  Word* live_;
  std::uint32_t* supports_;
  std::uint32_t alive_;
};

}  // namespace
}  // namespace oddsmith::mdd_cp

namespace oddsmith::gecode {

void row(Gecode::Home home, const Gecode::IntVarArgs& x, const Table& table) {
  mdd_cp::require_variables(x, table.rows()->arity);
  if (table.rows()->count == 0) home.fail();
  GECODE_POST;
  mdd_cp::Views views = mdd_cp::distinct_views(home, x);
  static_cast<void>(new (home) mdd_cp::Gac4r(home, views, table.rows()));
}

}  // namespace oddsmith::gecode
