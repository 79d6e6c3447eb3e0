#pragma once

#include <string_view>

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/relation.hpp"

namespace oddsmith::mdd {

/// The value of a 32-bit integer that is written the plain way, so that printing it loses nothing.
[[nodiscard]] std::optional<Value> plain_integer(std::string_view text);

/// The order of words: integers by size, and then the rest by their bytes.
[[nodiscard]] bool word_less(std::string_view a, std::string_view b);

/// The value that stands for `text`, if any. Requires: the column's words are in order.
[[nodiscard]] std::optional<Value> value_of(const Column& column, std::string_view text);

/// One column for each variable. Throws: a usage Error if the relation has some other number.
[[nodiscard]] std::vector<Column> columns_of(const Relation& relation);

/// Brings all words into Unicode's composed form, in which tables are read, unless two of a column
/// would become one, and tuples be lost.
void compose_words(Relation& relation, const Context& context);

/// Gives all columns the same words, in order, unless they all hold integers.
void share_words(Relation& relation, const Context& context);

}  // namespace oddsmith::mdd
