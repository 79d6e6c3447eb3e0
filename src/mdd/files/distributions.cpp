#include "mdd/files/files.hpp"

#include <fmt/core.h>

#include <set>

#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::mdd {
namespace {

/// The rows of a table whose last column is a weight.
class WeightRows {
 public:
  WeightRows(const Source& source, std::size_t keys, const Column& column, const WarningSink& warn,
             const Limits& limits)
      : rows_(source, limits), keys_(keys), column_(column), warn_(warn) {
    table::Reader ahead(source, limits);
    while (mark_ == table::Decimal::unknown && ahead.next())
      mark_ = table::evident_mark(ahead[keys]);
    warn_of_titles(ahead, source, warn);
    if (mark_ == table::Decimal::unknown && rows_.dialect().separator == ',') {
      mark_ = table::Decimal::point;
    }
  }

  bool next() {
    while (rows_.next()) {
      rows_.require_at_most(keys_ + 1);
      const std::string_view cell = rows_[keys_];
      const bool is_name = !cell.empty() && cell.find_first_of("0123456789") == std::string::npos;
      if (std::exchange(first_, false) && is_name) {
        warn_of_doubtful_header();
        continue;
      }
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
  void warn_of_doubtful_header() const {
    const std::string_view key = rows_[keys_ - 1];
    if (!warn_ || !value_of(column_, key) || table::folded(rows_[keys_]) == "weight") return;
    warn_(rows_.where(),
          fmt::format("this row is skipped as a header, though the diagram has the value {}; give "
                      "it a number, or call the column 'weight'",
                      table::shown(key)));
  }

  [[nodiscard]] Error fault(const std::string& message) const {
    return input_error("TableError", message, rows_.where());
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

std::string why_weightless(const Relation& relation, const Distribution& distribution) {
  const auto* chain = std::get_if<MarkovChain>(&distribution);
  std::set<Value> first;  // The values with some weight in the first column, and in the others.
  std::set<Value> later;
  const auto collect = [](const Pmf& pmf, std::set<Value>& values) {
    for (const auto& [value, weight] : pmf) {
      if (weight > 0) values.insert(value);
    }
  };
  if (chain != nullptr) {
    collect(chain->start, first);
    for (const auto& [from, pmf] : chain->next) collect(pmf, later);
  } else if (const auto* independent = std::get_if<Independent>(&distribution)) {
    collect(independent->variables[0], first);
    later = first;
  }
  const Domains domains = relation.mdd.domains();
  for (std::size_t at = 0; at < domains.size(); ++at) {
    const std::set<Value>& weighed = at == 0 ? first : later;
    if (std::ranges::any_of(domains[at], [&](Value value) { return weighed.contains(value); }))
      continue;
    const Column& column = relation.columns[at];
    return fmt::format("no value of column {}{} has a weight; add a row for one, such as {}",
                       at + 1, column.name.empty() ? "" : " (" + table::shown(column.name) + ")",
                       table::shown(column.text(domains[at][0])));
  }
  return fmt::format("each has a {} without a weight; what is not listed weighs 0",
                     chain != nullptr ? "step" : "value");
}

}  // namespace oddsmith::mdd
