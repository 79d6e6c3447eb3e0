#pragma once

#include "oddsmith/mdd/diagram.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith::mdd {

struct Column {
  std::string name;  ///< May be empty.
  /// What the values 0, 1, ... stand for. Empty if they stand for themselves.
  std::vector<std::string> words = {};

  [[nodiscard]] std::string text(Value value) const;
};

/// A diagram with what its variables and values are called.
struct Relation {
  Mdd mdd;
  std::vector<Column> columns = {};  ///< One for each variable. Writers also accept none.
};

/// With `guess`, the first row is a header if it has a word above a column of numbers.
enum class Header : std::uint8_t { guess, present, absent };

/// Reads one tuple a row. A column with anything but 32-bit integers becomes a column of words.
/// `warn` hears of a first row that was kept as a tuple but may be a header. Throws: Error.
[[nodiscard]] Relation read_csv(const Source& source, Header header = Header::guess,
                                const std::function<void(const std::string&)>& warn = {},
                                const Context& context = {});

/// Renumbers the values of both so that equal texts are equal values, ready for an operation.
/// Columns are matched by position. Throws: Error if their numbers differ, or if both have the
/// same names in another order.
void align(Relation& a, Relation& b, const Context& context = {});

/// Replaces the file in one step, or writes to standard output for "-". Throws: Error.
void save(const Relation& relation, const std::string& path, const Context& context = {});

/// Reads standard input for "-". Throws: Error, with the cause, for a cut or damaged file.
[[nodiscard]] Relation load(const std::string& path, const Context& context = {});

/// The diagram in Graphviz's language.
[[nodiscard]] std::string to_dot(const Relation& relation, const Context& context = {});

}  // namespace oddsmith::mdd
