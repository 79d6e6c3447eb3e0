// A large real diagram, built in two ways: the sentences of 20 words whose pairs are all from some
// texts, and whose runs of four never are.
#include <fmt/core.h>

#include <set>

#include "mdd/corpus.hpp"
#include "workloads.hpp"

namespace oddsmith::mdd::bench {
namespace {

constexpr std::size_t length = 20;

/// A state is the longest ending, of at most `memory` words, that the text has too. A word that
/// would make it longer than that is refused if `refuses_copies`.
Automaton automaton_of(const Tuple& tokens, std::size_t memory, bool refuses_copies) {
  std::map<Tuple, Node> states = {{{}, 0}};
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

/// Intersects four rows of windows, each row shifted by one word.
Mdd intersect_windows(const Tuple& tokens, const Automaton& pairs) {
  Tuple copied;
  for (auto run = tokens.begin(); tokens.end() - run >= 4; ++run)
    copied.insert(copied.end(), run, run + 4);
  const Mdd window = apply(Operation::difference, from_automaton(4, pairs), from_table(4, copied));
  const Mdd any_word = from_table(1, tokens);
  Mdd all(length);
  for (std::size_t offset = 0; offset < 4; ++offset) {
    Mdd row = window;
    while (row.arity() < 4 + offset) row = concatenate(any_word, row);
    while (row.arity() < length)
      row = concatenate(row, row.arity() + 4 <= length ? window : any_word);
    all = offset == 0 ? row : apply(Operation::intersection, all, row);
  }
  return all;
}

}  // namespace

void time_sentences(bool from_windows, std::span<const std::string> paths) {
  Corpus corpus;
  for (const std::string& path : paths) corpus.add(read_source(path).text);
  std::erase(corpus.tokens, Corpus::pause);
  const Automaton automaton = automaton_of(corpus.tokens, from_windows ? 1 : 3, !from_windows);
  Mdd all(length);
  const double building = seconds([&] {
    all = from_windows ? intersect_windows(corpus.tokens, automaton)
                       : from_automaton(length, automaton);
  });
  const double sampling = seconds([&] {
    Sampler sampler(all);
    for (int draw = 0; draw < 50; ++draw) require(all.contains(sampler.draw().value_or(Tuple())));
  });
  fmt::print(
      "{} arcs, {} nodes, {:.1f} bytes an arc; built in {:.1f} s, 50 drawn in {:.1f} s; "
      "peak {:.2f} GB\n{} sentences\n",
      all.arc_count(), all.node_count(), 1.0 * all.bytes() / all.arc_count(), building, sampling,
      peak_bytes() / 1e9, count(all));
}

}  // namespace oddsmith::mdd::bench
