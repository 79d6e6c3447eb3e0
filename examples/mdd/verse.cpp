// Writes lines of twelve syllables in the manner of a text. The diagram holds every such line of
// the text's words, and the text's Markov chain decides how likely each is.
#include <cstdlib>
#include <iostream>

#include "corpus.hpp"

namespace mdd = oddsmith::mdd;

namespace {

constexpr int metre = 12;

bool is_vowel(char letter) {
  return std::string_view("aeiouy").find(letter) != std::string_view::npos;
}

/// A rough rule: one syllable for each run of vowels, and at least one. A last "e" or "ed" after a
/// consonant is silent, but not in "-ted", "-ded", or "-le" after a consonant.
int syllables(std::string_view word) {
  int runs = 0;
  for (std::size_t at = 0; at < word.size(); ++at) {
    if (is_vowel(word[at]) && (at == 0 || !is_vowel(word[at - 1]))) ++runs;
  }
  const auto ends = [&](std::string_view ending) {
    return word.size() > ending.size() && word.ends_with(ending) &&
           !is_vowel(word[word.size() - ending.size() - 1]);
  };
  const bool silent = (ends("e") && !ends("le")) ||
                      (ends("ed") && !word.ends_with("ted") && !word.ends_with("ded"));
  return std::max(1, runs - (silent ? 1 : 0));
}

/// The state is the number of syllables so far. Pauses fill the places after the last word.
mdd::Mdd all_lines(const Corpus& corpus) {
  std::vector<mdd::Value> values = {Corpus::pause};
  std::vector<int> lengths;
  for (const std::string& word : corpus.words) {
    values.push_back(static_cast<mdd::Value>(lengths.size()));
    lengths.push_back(syllables(word));
  }
  const auto step = [&](mdd::State& sung, std::size_t, mdd::Value word) {
    return word == Corpus::pause ? sung[0] == metre : (sung[0] += lengths[word]) <= metre;
  };
  return mdd::from_states({mdd::Domains(metre + 1, values), {0}, step});
}

/// A line starts as a clause does, and the step to its first pause makes it end as one.
mdd::MarkovChain chain_of(const Corpus& corpus) {
  mdd::MarkovChain chain;
  mdd::Value before = Corpus::pause;
  for (const mdd::Value token : corpus.tokens) {
    ++(before == Corpus::pause ? chain.start : chain.next[before])[token];
    before = token;
  }
  for (auto& [word, row] : chain.next) {
    double total = 0;
    for (const auto& [next, times] : row) total += times;
    for (auto& [next, times] : row) times /= total;
  }
  chain.next[Corpus::pause] = {{Corpus::pause, 1}};
  return chain;
}

}  // namespace

int main(int count, char** given) try {
  if (count < 2 || count > 4) {
    std::cerr << "usage: mdd_verse TEXT [LINES [SEED]]\n";
    return 2;
  }
  Corpus corpus;
  corpus.add(oddsmith::read_source(given[1]).text);
  mdd::Sampler sampler(all_lines(corpus), chain_of(corpus), count > 3 ? std::stoull(given[3]) : 0);
  for (int lines = count > 2 ? std::stoi(given[2]) : 4; lines > 0; --lines) {
    const std::optional<mdd::Tuple> line = sampler.draw();
    if (!line)
      throw std::runtime_error("the text gives no line of twelve syllables; use a longer one");
    for (std::size_t at = 0; (*line)[at] != Corpus::pause; ++at) {
      std::cout << (at == 0 ? "" : " ") << corpus.words[(*line)[at]];
    }
    std::cout << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
