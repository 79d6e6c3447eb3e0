// The measurements in docs/mdd.md. Run it without arguments for the list.
#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdio>

#include "mdd/corpus.hpp"
#include "workloads.hpp"

namespace oddsmith::mdd::bench {
namespace {

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * usage.ru_maxrss;
}

void compare_edits() {
  const Context context(on_threads(1));
  const Mdd whole = from_table(table_arity, random_table(300'000, 10, 1));
  fmt::print("| Tuples deleted | Rebuilt (ms) | In place | Opening | Closing |\n");
  for (const std::size_t rows : {10, 1000, 30'000}) {
    const Mdd part = from_table(table_arity, random_table(rows, 10, 1));
    Mdd rebuilt(1);
    const double rebuilding = best_of(5, [&] {
      return seconds([&] { rebuilt = apply(Operation::difference, whole, part, context); });
    });
    Editor editor(Mdd(1));
    double opening = 1e9;
    const double editing = best_of(5, [&] {
      opening = std::min(opening, seconds([&] { editor = Editor(whole, context); }));
      return seconds([&] { editor.remove(part, context); });
    });
    Mdd edited(1);
    const double closing =
        best_of(5, [&] { return seconds([&] { edited = editor.diagram(context); }); });
    require(edited == rebuilt);
    fmt::print("| {} | {:.1f} | {:.3f} | {:.1f} | {:.1f} |\n", rows, 1e3 * rebuilding,
               1e3 * editing, 1e3 * opening, 1e3 * closing);
  }
}

/// Sizes must come in increasing order, since the peak is the process's.
void time_growth(const std::string& name, const std::function<Mdd(const Context&)>& make) {
  std::size_t arcs = 0;
  std::size_t bytes = 0;
  const auto time = [&](std::size_t threads) {
    const Context context(on_threads(threads));
    return seconds([&] {
      const Mdd mdd = make(context);
      arcs = mdd.arc_count();
      bytes = mdd.bytes();
    });
  };
  double one = 1e9;
  double two = 1e9;
  for (int run = 0; run < (arcs < 20'000'000 ? 7 : 3); ++run) {
    one = std::min(one, time(1));
    two = std::min(two, time(2));
  }
  fmt::print("| {} | {:.1f} | {:.1f} | {:.2f} | {:.1f} | {:.1f} |\n", name, arcs / 1e6,
             1e9 * one / arcs, one / two, 1.0 * bytes / arcs, peak_bytes() / arcs);
  std::fflush(stdout);
}

void grow(const std::string& kind) {
  fmt::print(
      "| Job | Arcs (millions) | ns an arc | Gain on 2 threads | Bytes an arc | At the peak |\n");
  if (kind == "apply") {
    for (const Node width : {80, 255, 830}) {
      const Mdd a = random_diagram(24, width, 16, 1);
      const Mdd b = random_diagram(24, width, 16, 2);
      time_growth("Intersection", [&](const Context& context) {
        return apply(Operation::intersection, a, b, context);
      });
    }
    return;
  }
  for (const std::size_t rows : {150'000, 1'800'000, 23'000'000}) {
    const std::vector<Value> cells = random_table(rows, 60, 1);
    time_growth("Table",
                [&](const Context& context) { return from_table(table_arity, cells, context); });
  }
}

/// Sentences of 20 words, whose pairs are all from the texts and whose runs of four never are.
void time_sentences(std::span<const std::string> paths) {
  Corpus corpus;
  for (const std::string& path : paths) corpus.add(read_source(path).text);
  std::erase(corpus.tokens, Corpus::pause);
  const Tuple& tokens = corpus.tokens;
  const auto start = static_cast<std::uint32_t>(corpus.words.size());
  Automaton pairs{{}, start};
  Tuple words;
  for (std::uint32_t word = 0; word < start; ++word) {
    words.push_back(static_cast<Value>(word));
    pairs.transitions.push_back({start, words.back(), word});
    pairs.accepting.push_back(word);
  }
  Tuple copied;
  for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
    pairs.transitions.push_back(
        {static_cast<Node>(tokens[at]), tokens[at + 1], static_cast<Node>(tokens[at + 1])});
    if (at + 4 <= tokens.size()) copied.insert(copied.end(), &tokens[at], &tokens[at] + 4);
  }
  Mdd all = from_seed(Domains(20, words));
  const double building = seconds([&] {
    const Mdd window =
        apply(Operation::difference, from_automaton(4, pairs), from_table(4, copied));
    for (std::size_t offset = 0; offset < 4; ++offset) {
      Mdd row = offset == 0 ? window : concatenate(from_seed(Domains(offset, words)), window);
      while (row.arity() + 4 <= 20) row = concatenate(row, window);
      if (row.arity() < 20) row = concatenate(row, from_seed(Domains(20 - row.arity(), words)));
      all = offset == 0 ? row : apply(Operation::intersection, all, row);
    }
  });
  const double sampling = seconds([&] {
    Sampler sampler(all);
    for (int draw = 0; draw < 50; ++draw) require(all.contains(sampler.draw().value_or(Tuple())));
  });
  fmt::print(
      "{} arcs, {} nodes, {:.1f} bytes an arc; built in {:.1f} s, 50 drawn in {:.1f} s; peak "
      "{:.2f} GB\n",
      all.arc_count(), all.node_count(), 1.0 * all.bytes() / all.arc_count(), building, sampling,
      peak_bytes() / 1e9);
}

/// For peers.py: saves the operands, and prints each operation's seconds and tuples.
void time_operations(const std::string& name, const std::string& folder) {
  const std::pair<Mdd, Mdd> both = operands(name);
  save({both.first}, folder + "/a.mdd");
  save({both.second}, folder + "/b.mdd");
  const Context context(on_threads(1));
  for (const Operation operation :
       {Operation::intersection, Operation::set_union, Operation::difference}) {
    Mdd result(1);
    const double time =
        seconds([&] { result = apply(operation, both.first, both.second, context); });
    fmt::print("{} {}\n", time, count(result));
  }
}

bool run(const std::vector<std::string>& words) {
  const std::string job = words.empty() ? "" : words[0];
  if (job == "reduce") {
    compare_reductions();
  } else if (job == "edit") {
    compare_edits();
  } else if (job == "apply" || job == "table") {
    grow(job);
  } else if (job == "sentences" && words.size() > 1) {
    time_sentences(std::span(words).subspan(1));
  } else if (job == "operations" && words.size() == 3) {
    time_operations(words[1], words[2]);
  } else {
    return false;
  }
  return true;
}

}  // namespace
}  // namespace oddsmith::mdd::bench

int main(int count, char** words) try {
  if (oddsmith::mdd::bench::run({words + 1, words + count})) return 0;
  std::puts(
      "usage: mdd_bench reduce | edit | apply | table | sentences TEXT... | operations NAME "
      "FOLDER");
  return 2;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
