#include "mdd/files/files.hpp"

#include <fmt/core.h>

#include <charconv>

#include "mdd/core/layer.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::mdd {
namespace {

using Words = std::vector<std::string>;

void add_words(Words& words, const Column& column, const std::vector<Value>& values) {
  for (const Value value : values) words.push_back(composed(column.text(value)));
}

void sort_words(Words& words) {
  std::ranges::sort(words, word_less);
  words.erase(std::unique(words.begin(), words.end()), words.end());
}

/// Changes the words of each column. `values` are those that occur.
void recode(Relation& relation, const Domains& values, const std::vector<Words>& words,
            const Context& context) {
  std::vector<Column> columns = columns_of(relation);
  if (std::ranges::equal(columns, words, {}, &Column::words)) return;
  Draft draft;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    Internal::limits(context).check();
    Layer& layer = *draft.emplace_back(std::make_shared<Layer>(layer_of(relation.mdd, at)));
    const Column old = std::exchange(columns[at], {columns[at].name, words[at]});
    std::vector<Arc> codes;  // From an old value to the new one.
    for (const Value value : values[at]) {
      codes.push_back(
          {value, static_cast<Node>(value_of(columns[at], composed(old.text(value))).value_or(0))});
    }
    for (Arc& arc : layer.arcs) arc.value = static_cast<Value>(follow(codes, arc.value));
    for (Node node = 0; node < layer.nodes(); ++node) {
      std::sort(layer.arcs.begin() + layer.first[node], layer.arcs.begin() + layer.first[node + 1]);
    }
    layer.deterministic = false;
  }
  relation = {reduce(std::move(draft), {}, context), std::move(columns)};
}

void require_matching(const std::vector<Column>& a, const std::vector<Column>& b) {
  if (a.size() != b.size()) {
    throw input_error("DiagramError",
                      fmt::format("the diagrams have {} and {} columns; they need the same number",
                                  a.size(), b.size()),
                      {});
  }
  const auto name = [](const Column& column) { return table::folded(column.name); };
  if (!std::ranges::equal(a, b, {}, name, name) &&
      std::ranges::is_permutation(a, b, {}, name, name)) {
    throw input_error("DiagramError",
                      "the diagrams have the same columns in different orders; build them from "
                      "tables with one order",
                      {});
  }
}

}  // namespace

std::string Column::text(Value value) const {
  if (words.empty()) return std::to_string(value);
  if (static_cast<std::size_t>(value) >= words.size()) {
    throw usage_error(fmt::format("the column has no word for the value {}", value));
  }
  return words[value];
}

std::optional<Value> plain_integer(std::string_view text) {
  Value value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  if (text.starts_with("-0") || (text.size() > 1 && text[0] == '0')) return std::nullopt;
  return value;
}

bool word_less(std::string_view a, std::string_view b) {
  const std::optional<Value> x = plain_integer(a);
  const std::optional<Value> y = plain_integer(b);
  return x && y ? *x < *y : (x || y ? x.has_value() : a < b);
}

std::optional<Value> value_of(const Column& column, std::string_view text) {
  if (column.words.empty()) return plain_integer(text);
  const auto found = std::ranges::lower_bound(column.words, text, word_less);
  if (found == column.words.end() || *found != text) return std::nullopt;
  return static_cast<Value>(found - column.words.begin());
}

std::vector<Column> columns_of(const Relation& relation) {
  if (relation.columns.empty()) return std::vector<Column>(relation.mdd.arity());
  require_arity(relation.columns.size(), relation.mdd.arity());
  return relation.columns;
}

void compose_words(Relation& relation, const Context& context) {
  std::vector<Words> words;
  for (Column& column : relation.columns) {
    column.name = composed(column.name);
    Words& own = words.emplace_back();
    for (const std::string& word : column.words) own.push_back(composed(word));
  }
  if (std::ranges::equal(relation.columns, words, {}, &Column::words)) return;
  for (std::size_t i = 0; i < words.size(); ++i) {
    sort_words(words[i]);
    if (words[i].size() < relation.columns[i].words.size()) return;
  }
  recode(relation, relation.mdd.domains(), words, context);
}

void share_words(Relation& relation, const Context& context) {
  relation.columns = columns_of(relation);
  if (std::ranges::all_of(relation.columns, &Words::empty, &Column::words)) return;
  const Domains values = relation.mdd.domains();
  Words words;
  for (std::size_t at = 0; at < values.size(); ++at)
    add_words(words, relation.columns[at], values[at]);
  sort_words(words);
  recode(relation, values, std::vector(values.size(), words), context);
}

void align(Relation& a, Relation& b, const Context& context) {
  a.columns = columns_of(a);
  b.columns = columns_of(b);
  require_matching(a.columns, b.columns);
  for (std::size_t at = 0; at < a.columns.size(); ++at) {
    if (a.columns[at].name.empty()) a.columns[at].name = b.columns[at].name;
  }
  if (std::ranges::equal(a.columns, b.columns, {}, &Column::words, &Column::words)) return;
  const Domains in_a = a.mdd.domains();
  const Domains in_b = b.mdd.domains();
  std::vector<Words> words(a.columns.size());
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (a.columns[at].words.empty() && b.columns[at].words.empty()) continue;
    add_words(words[at], a.columns[at], in_a[at]);
    add_words(words[at], b.columns[at], in_b[at]);
    sort_words(words[at]);
  }
  recode(a, in_a, words, context);
  recode(b, in_b, words, context);
}

}  // namespace oddsmith::mdd
