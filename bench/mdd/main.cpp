// Times the operations on diagrams. Run it without arguments for the list.
#include <fmt/core.h>

#include <cstdio>

#include "mdd/core/layer.hpp"
#include "workloads.hpp"

namespace oddsmith::mdd::bench {
namespace {

void compare_edits() {
  const Context context(on_threads(1));
  const Mdd whole = from_table(table_arity, random_table(300'000, 10, 1));
  fmt::print("| Tuples deleted | Rebuilt (ms) | In place | Opening | Closing |\n");
  for (const std::size_t rows : {10, 1000, 30'000}) {
    const Mdd part = from_table(table_arity, random_table(rows, 10, 1));
    Mdd rebuilt(1);
    const double rebuilding = best_of(5, [&] {
      return cpu_seconds([&] { rebuilt = apply(Operation::difference, whole, part, context); });
    });
    Editor editor(Mdd(1));
    double opening = 1e9;
    const double editing = best_of(5, [&] {
      opening = std::min(opening, cpu_seconds([&] { editor = Editor(whole, context); }));
      return cpu_seconds([&] { editor.remove(part, context); });
    });
    Mdd edited(1);
    const double closing =
        best_of(5, [&] { return cpu_seconds([&] { edited = editor.diagram(context); }); });
    require(edited == rebuilt);
    fmt::print("| {} | {:.1f} | {:.3f} | {:.1f} | {:.1f} |\n", rows, 1e3 * rebuilding,
               1e3 * editing, 1e3 * opening, 1e3 * closing);
  }
}

/// Sizes must come in increasing order, since the peak is the process's.
void time_growth(const std::string& name, const std::function<Mdd(const Context&)>& make) {
  const Context context(on_threads(1));
  std::size_t arcs = 0;
  std::size_t bytes = 0;
  const auto time = [&] {
    return cpu_seconds([&] {
      const Mdd mdd = make(context);
      arcs = mdd.arc_count();
      bytes = mdd.bytes();
    });
  };
  double best = time();
  if (arcs < 20'000'000) best = std::min(best, best_of(2, time));
  fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.1f} |\n", name, arcs / 1e6, 1e9 * best / arcs,
             1.0 * bytes / arcs, peak_bytes() / arcs);
  std::fflush(stdout);
}

/// By the clock on the wall, so it needs two idle processors.
void time_threads(const std::string& name, const std::function<double(const Context&)>& time) {
  const Context one(on_threads(1));
  const Context two(on_threads(2));
  double alone = 1e9;
  double paired = 1e9;
  for (int run = 0; run < 7; ++run) {
    alone = std::min(alone, time(one));
    paired = std::min(paired, time(two));
  }
  fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} |\n", name, 1e3 * alone, 1e3 * paired,
             alone / paired);
}

void compare_threads() {
  fmt::print("| Job | 1 thread (ms) | 2 threads | Gain |\n");
  const Mdd a = random_diagram(10, 400, 16, 1);
  const Mdd b = random_diagram(10, 400, 16, 2);
  for (const Operation operation : {Operation::intersection, Operation::set_union}) {
    time_threads(operation == Operation::set_union ? "Union" : "Intersection",
                 [&](const Context& context) {
                   return seconds([&] { std::ignore = apply(operation, a, b, context); });
                 });
  }
  const Draft draft = random_layers(24, 400'000, 4, 1);
  time_threads("Reduction", [&](const Context& context) {
    Draft copy = copy_of(draft);
    return seconds([&] { std::ignore = reduce(std::move(copy), {}, context); });
  });
  const std::vector<Value> cells = random_table(600'000, 60, 1);
  time_threads("Table", [&](const Context& context) {
    return seconds([&] { std::ignore = from_table(table_arity, cells, context); });
  });
}

void grow(const std::string& kind) {
  fmt::print("| Job | Arcs (millions) | ns an arc | Bytes an arc | At the peak |\n");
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

/// For against_peers.py: saves the operands, and prints each operation's seconds and tuples.
void time_operations(const std::string& name, const std::string& folder) {
  const std::pair<Mdd, Mdd> both = operands(name);
  save({both.first}, folder + "/a.mdd");
  save({both.second}, folder + "/b.mdd");
  const Context context(on_threads(1));
  for (const Operation operation :
       {Operation::intersection, Operation::set_union, Operation::difference}) {
    Mdd result(1);
    const double time =
        cpu_seconds([&] { result = apply(operation, both.first, both.second, context); });
    fmt::print("{} {}\n", time, count(result));
  }
}

bool run(const std::vector<std::string>& words) {
  const std::string job = words.empty() ? "" : words[0];
  if (job == "reduce") {
    compare_reductions();
  } else if (job == "threads") {
    compare_threads();
  } else if (job == "edit") {
    compare_edits();
  } else if (job == "apply" || job == "table") {
    grow(job);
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
  std::puts("usage: mdd_bench reduce | edit | threads | apply | table | operations NAME FOLDER");
  return 2;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
