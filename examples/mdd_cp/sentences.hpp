#pragma once

#include "oddsmith/mdd.hpp"

namespace oddsmith::mdd {

/// The diagrams of MaxOrder: sentences of `length` words, where any two in a row are from a text
/// and no `run` in a row are.
struct Sentences {
  Tuple tokens;
  std::size_t length;
  std::size_t run;
  const Context& context;

  /// The sequences of so many words whose pairs are all from the text.
  [[nodiscard]] Mdd chains(std::size_t words) const;
  /// The runs that the text has, and all the others.
  [[nodiscard]] Mdd copies() const;
  [[nodiscard]] Mdd original_runs() const;
  /// The runs that a sentence may have.
  [[nodiscard]] Mdd window() const;

  /// Each of the rest gives all the sentences.
  [[nodiscard]] Mdd by_automaton() const;
  /// Intersects one window after another.
  [[nodiscard]] Mdd by_sliding(bool forwards) const;
  /// Joins windows end to end, and intersects such rows, each shifted by one word.
  [[nodiscard]] Mdd by_rows() const;
};

}  // namespace oddsmith::mdd
