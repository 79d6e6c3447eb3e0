// MaxOrder: text in the manner of another, which never copies more than a few words in a row.
#include <fmt/core.h>

#include "../mdd/corpus.hpp"
#include "applications.hpp"
#include "sentences.hpp"

namespace {

/// Counts a sentence's faults from the text itself, without any diagram.
class Proofreader {
 public:
  explicit Proofreader(const mdd::Sentences& rules) : rules_(rules), places_(rules.tokens.size()) {
    for (std::size_t at = 0; at < rules.tokens.size(); ++at)
      places_[rules.tokens[at]].push_back(at);
  }

  [[nodiscard]] int new_pairs(const mdd::Tuple& words) const {
    return static_cast<int>(words.size()) - 1 - runs_in_text(words, 2);
  }
  [[nodiscard]] int copies(const mdd::Tuple& words) const {
    return runs_in_text(words, rules_.run);
  }

 private:
  [[nodiscard]] int runs_in_text(std::span<const mdd::Value> words, std::size_t size) const {
    int found = 0;
    for (; words.size() >= size; words = words.subspan(1)) {
      const auto matches = [&](std::size_t at) {
        return at + size <= rules_.tokens.size() &&
               std::ranges::equal(words.first(size), std::span(rules_.tokens).subspan(at, size));
      };
      found += std::ranges::any_of(places_[words[0]], matches) ? 1 : 0;
    }
    return found;
  }

  const mdd::Sentences& rules_;
  std::vector<std::vector<std::size_t>> places_;  // By word.
};

/// Posts the diagram on every stretch of the sentence.
void slide(Sequence& model, const mdd::Mdd& stretch, const mdd::Context& context) {
  const constraints::Diagram diagram(stretch, {}, context);
  const auto size = static_cast<int>(stretch.arity());
  for (int at = 0; at + size <= model.x.size(); ++at)
    constraints::path(model, model.x.slice(at, 1, size), diagram);
}

/// The cost is the number of words to change so that every pair is from the text.
void soften_pairs(Sequence& model, const mdd::Sentences& rules, constraints::SoftMethod method) {
  slide(model, rules.original_runs(), rules.context);
  const constraints::Diagram chains(rules.chains(rules.length), {}, rules.context);
  constraints::soft_path(model, model.x, chains, model.cost, method);
}

/// The cost is the number of runs copied.
void soften_copies(Sequence& model, const mdd::Sentences& rules, constraints::SoftMethod method) {
  slide(model, rules.chains(2), rules.context);
  const constraints::Diagram original(rules.original_runs(), {}, rules.context);
  const auto run = static_cast<int>(rules.run);
  const Gecode::IntVarArgs copied(model, model.x.size() - run + 1, 0, 1);
  for (int at = 0; at < copied.size(); ++at)
    constraints::soft_path(model, model.x.slice(at, 1, run), original, copied[at], method);
  Gecode::linear(model, copied, Gecode::IRT_LQ, model.cost);
}

constraints::SoftMethod soft_method(Arguments& arguments) {
  const std::vector<std::string> names = {"auto", "shortest-path", "cost", "intersection"};
  return static_cast<constraints::SoftMethod>(
      std::ranges::find(names,
                        arguments.choice("--soft", "The propagator of the soft models", names)) -
      names.begin());
}

mdd::Mdd all_sentences(const mdd::Sentences& rules, const std::string& kind, const Finder& finder) {
  const double start = finder.elapsed();
  mdd::Mdd all = kind == "automaton" ? rules.by_automaton()
                 : kind == "3c"      ? rules.by_rows()
                                     : rules.by_sliding(kind == "3a");
  const double took = finder.elapsed() - start;
  const auto arcs = static_cast<double>(all.arc_count());
  if (arcs > 0) {
    fmt::print(stderr, "{:.0f} arcs in {:.2f} s: {:.1f} million a second, {:.1f} bytes each\n",
               arcs, took, arcs / took / 1e6, static_cast<double>(all.bytes()) / arcs);
  }
  return all;
}

Corpus read_corpus(const std::vector<std::string>& files) {
  if (files.empty()) throw std::invalid_argument("name a text file, or - for standard input");
  Corpus corpus;
  for (const std::string& file : files) {
    const std::string text = oddsmith::read_source(file).text;
    const std::size_t before = corpus.tokens.size();
    corpus.add(text);
    if (corpus.tokens.size() == before)
      throw std::invalid_argument(
          fmt::format("{}: the file {}", file, text.empty() ? "is empty" : "has no words"));
  }
  std::erase(corpus.tokens, Corpus::pause);
  if (corpus.words.size() < 2)
    throw std::invalid_argument(files[0] + ": the text needs at least two different words");
  return corpus;
}

}  // namespace

void write_text(Arguments& arguments) {
  const Finder finder(arguments, 50);
  const int length = arguments.number("--words", "The length of a sentence", 20, 3, 10'000);
  const int run = arguments.number("--run", "Never copy this many words in a row; at most --words",
                                   std::min(4, length), 3, std::min(length, 20));
  const std::string kind =
      arguments.choice("--model", "The method; the soft ones break a rule as seldom as they can",
                       {"automaton", "1", "2", "3a", "3b", "3c", "soft-pairs", "soft-copies"});
  const bool repeats = arguments.choice("--repeats", "Whether a word may occur twice in a sentence",
                                        {"yes", "no"}) == "yes";
  const constraints::SoftMethod method = soft_method(arguments);
  const std::vector<std::string> files = arguments.files();
  arguments.finish();
  const Corpus corpus = read_corpus(files);

  const mdd::Sentences rules{corpus.tokens, static_cast<std::size_t>(length),
                             static_cast<std::size_t>(run), finder.context};
  const Proofreader proofreader(rules);
  const auto print = [&](const mdd::Tuple& words) {
    if ((kind != "soft-pairs" && proofreader.new_pairs(words) > 0) ||
        (kind != "soft-copies" && proofreader.copies(words) > 0))
      throw std::logic_error("a sentence breaks the rules");
    for (int at = 0; at < length; ++at)
      fmt::print("{}{}", corpus.words[words[at]], at + 1 < length ? ' ' : '\n');
  };
  Sequence model(length, static_cast<int>(corpus.words.size()));
  if (!repeats) Gecode::distinct(model, model.x);
  if (!repeats && std::cmp_less(corpus.words.size(), length)) {
    throw NoSolution(
        fmt::format("there is no solution: the text has only {} different words; lower --words or "
                    "allow repeats",
                    corpus.words.size()));
  }
  if (kind.starts_with("soft")) {
    (kind == "soft-pairs" ? soften_pairs : soften_copies)(model, rules, method);
    return finder.minimise(model, print);
  }
  try {
    if (kind == "1") {
      slide(model, rules.chains(2), finder.context);
      slide(model, rules.original_runs(), finder.context);
    } else if (kind == "2") {
      slide(model, rules.window(), finder.context);
    } else if (repeats) {
      return finder.find(all_sentences(rules, kind, finder), mdd::Uniform(), print);
    } else {
      slide(model, all_sentences(rules, kind, finder), finder.context);
    }
    finder.find(model, print);
  } catch (const NoSolution& none) {
    throw NoSolution(fmt::format(
        "{}; try a longer text, fewer --words, or --model soft-copies or soft-pairs", none.what()));
  }
}
