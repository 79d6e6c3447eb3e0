#include "mdd/files/distributions.hpp"

#include <fmt/core.h>

#include "mdd/files/words.hpp"
#include "table/number.hpp"
#include "table/reader.hpp"
#include "table/text.hpp"

namespace oddsmith::mdd {
namespace {

/// The rows of a table whose last column is a weight.
class WeightRows {
 public:
  WeightRows(const Source& source, std::size_t keys, const Column& column, const WarningSink& warn,
             const Limits& limits)
      : rows_(source, limits), keys_(keys), column_(column), warn_(warn) {
    for (table::Reader ahead(source, limits); mark_ == table::Decimal::unknown && ahead.next();) {
      mark_ = table::evident_mark(ahead[keys]);
    }
    if (mark_ == table::Decimal::unknown && rows_.dialect().separator == ',') {
      mark_ = table::Decimal::point;
    }
  }

  bool next() {
    while (rows_.next()) {
      rows_.require_at_most(keys_ + 1);
      const std::string_view cell = rows_[keys_];
      const bool is_name = !cell.empty() && cell.find_first_of("0123456789") == std::string::npos;
      if (std::exchange(first_, false) && is_name) continue;
      weight_ = table::parse_number(cell, mark_).value_or(-1);
      if (weight_ >= 0) return true;
      throw fault(fmt::format("expected a weight of at least 0 in column {}, found {}", keys_ + 1,
                              table::shown(cell)));
    }
    return false;
  }

  [[nodiscard]] bool is_blank(std::size_t key) const { return rows_[key].empty(); }

  std::optional<Value> value(std::size_t key) {
    const std::optional<Value> found = value_of(column_, rows_[key]);
    if (!found && warn_ && !std::exchange(warned_, true)) {
      warn_(rows_.where(), fmt::format("the diagram has no value {}; such rows are left out",
                                       table::shown(rows_[key])));
    }
    return found;
  }

  /// Gives the value in column `key` its weight.
  void store(Pmf& pmf, std::size_t key) {
    const std::optional<Value> found = value(key);
    if (found && !pmf.emplace(*found, weight_).second) {
      throw fault("an earlier row gives this weight already; keep one of them");
    }
  }

 private:
  [[nodiscard]] Error fault(std::string message) const {
    return input_error("TableError", std::move(message), rows_.where());
  }

  table::Reader rows_;
  std::size_t keys_;
  const Column& column_;
  const WarningSink& warn_;
  table::Decimal mark_ = table::Decimal::unknown;
  double weight_ = 0;
  bool first_ = true;
  bool warned_ = false;
};

}  // namespace

Independent read_weights(const Source& source, Relation& relation, const WarningSink& warn,
                         const Context& context) {
  share_words(relation, context);
  WeightRows rows(source, 1, relation.columns[0], warn, Internal::limits(context));
  Pmf pmf;
  while (rows.next()) rows.store(pmf, 0);
  return {{std::move(pmf)}};
}

MarkovChain read_chain(const Source& source, Relation& relation, const WarningSink& warn,
                       const Context& context) {
  share_words(relation, context);
  WeightRows rows(source, 2, relation.columns[0], warn, Internal::limits(context));
  MarkovChain chain;
  bool has_start = false;
  while (rows.next()) {
    if (rows.is_blank(0)) {
      has_start = true;
      rows.store(chain.start, 1);
    } else if (const std::optional<Value> from = rows.value(0)) {
      rows.store(chain.next[*from], 1);
    }
  }
  if (!has_start) {
    for (const Arc arc : relation.mdd.layer(0).arcs) chain.start[arc.value] = 1;
  }
  return chain;
}

}  // namespace oddsmith::mdd
