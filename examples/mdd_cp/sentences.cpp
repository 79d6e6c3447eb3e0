#include "sentences.hpp"

#include <algorithm>
#include <set>

namespace oddsmith::mdd {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

/// A state is the longest ending, of at most `memory` words, that the text has too. A word that
/// would make it longer than that is refused if `refuses_copies`.
Automaton automaton_of(const Tuple& tokens, std::size_t memory, bool refuses_copies) {
  std::map<Tuple, std::uint32_t> states = {{{}, 0}};
  std::map<Tuple, std::set<Value>> followers;
  for (auto last = tokens.begin(); last != tokens.end(); ++last) {
    for (auto first = last - std::min<std::size_t>(memory, last - tokens.begin()); first <= last;
         ++first) {
      followers[{first, last}].insert(*last);
      if (first + memory > last) states.emplace(Tuple(first, last + 1), states.size());
    }
  }
  Automaton automaton;
  for (const auto& [words, state] : states) automaton.accepting.push_back(state);
  std::vector<std::vector<Arc>> rows(states.size());
  for (std::size_t size = 0; size <= memory; ++size) {
    for (const auto& [words, state] : states) {
      if (words.size() != size) continue;
      // A state moves as its shorter ending does, except by the words that follow it in the text.
      std::vector<Arc>& row = rows[state];
      if (size > 1) row = rows[states.at({words.begin() + 1, words.end()})];
      for (const Value word : followers[words]) {
        Tuple ending(words.begin() + (size == memory ? 1 : 0), words.end());
        ending.push_back(word);
        Arc& arc =
            size > 1 ? *std::ranges::lower_bound(row, word, {}, &Arc::value) : row.emplace_back();
        arc = {word, refuses_copies && size == memory ? none : states.at(ending)};
      }
      for (const Arc arc : row) {
        if (arc.target != none) automaton.transitions.push_back({state, arc.value, arc.target});
      }
    }
  }
  return automaton;
}

/// `middle`, with any words before and after it.
Mdd padded(const Mdd& any_word, std::size_t before, Mdd middle, std::size_t after) {
  for (; before > 0; --before) middle = concatenate(any_word, middle);
  for (; after > 0; --after) middle = concatenate(middle, any_word);
  return middle;
}

}  // namespace

Mdd Sentences::chains(std::size_t words) const {
  return from_automaton(words, automaton_of(tokens, 1, false), context);
}

Mdd Sentences::copies() const {
  Tuple cells;
  for (std::size_t at = 0; at + run <= tokens.size(); ++at)
    cells.insert(cells.end(), tokens.data() + at, tokens.data() + at + run);
  return from_table(run, cells, context);
}

Mdd Sentences::original_runs() const {
  const Tuple words = from_table(1, tokens, context).domains()[0];
  return negate(Domains(run, words), copies(), context);
}

Mdd Sentences::window() const {
  return apply(Operation::difference, chains(run), copies(), context);
}

Mdd Sentences::by_automaton() const {
  return from_automaton(length, automaton_of(tokens, run - 1, true), context);
}

Mdd Sentences::by_sliding(bool forwards) const {
  const Mdd any_word = from_table(1, tokens, context);
  const Mdd one = window();
  const std::size_t ahead = forwards ? 1 : 0;
  Mdd all = one;
  for (std::size_t shift = 1; all.arity() < length; ++shift) {
    all = apply(Operation::intersection, padded(any_word, 1 - ahead, all, ahead),
                padded(any_word, shift * ahead, one, shift * (1 - ahead)), context);
  }
  return all;
}

Mdd Sentences::by_rows() const {
  const Mdd any_word = from_table(1, tokens, context);
  const Mdd one = window();
  Mdd all(length);
  for (std::size_t offset = 0; offset < run && offset + run <= length; ++offset) {
    Mdd row = padded(any_word, offset, one, 0);
    while (row.arity() < length)
      row = concatenate(row, row.arity() + run <= length ? one : any_word);
    all = offset == 0 ? row : apply(Operation::intersection, all, row, context);
  }
  return all;
}

}  // namespace oddsmith::mdd
