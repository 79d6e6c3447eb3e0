#pragma once

#include <string_view>

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/relation.hpp"
#include "oddsmith/mdd/sampler.hpp"
#include "read/table/reader.hpp"
#include "support/error.hpp"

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

/// Whether the table's first row holds the names of these columns, in any order.
[[nodiscard]] bool starts_with_names(const Source& source, const std::vector<Column>& columns,
                                     const Context& context);

/// Warns of each line above the first row that was passed over, and is no plain comment.
void warn_of_titles(const table::Reader& rows, const Source& source, const WarningSink& warn);

/// Both read a CSV file, with a header or without, and may renumber the relation's words. They warn
/// of a value that the relation lacks. Throws: Error.
/// Rows of `value,weight`, which hold for every column.
[[nodiscard]] Independent read_weights(const Source& source, Relation& relation,
                                       const WarningSink& warn, const Context& context);

/// Rows of `from,to,weight`. Those with an empty `from` weigh the first value; without any, all
/// first values weigh the same.
[[nodiscard]] MarkovChain read_chain(const Source& source, Relation& relation,
                                     const WarningSink& warn, const Context& context);

/// The cause and remedy, where a distribution read above gives every tuple the weight 0.
/// Requires: the diagram is not empty.
[[nodiscard]] std::string why_weightless(const Relation& relation,
                                         const Distribution& distribution);

/// How a .mdd file starts. As in PNG, no text in UTF-8 starts so, and a text conversion spoils it.
inline constexpr std::string_view signature = "\x89MDD\r\n\x1A\n";

/// The part that a change of line ends leaves whole.
inline constexpr std::string_view signature_start = signature.substr(0, 4);

}  // namespace oddsmith::mdd
