#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <string>

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd.hpp"

namespace oddsmith::mdd::bench {

template <class Work>
double seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// For work on one thread. It leaves out the time that other jobs had the processor.
template <class Work>
double cpu_seconds(Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
  };
  const double start = now();
  work();
  return now() - start;
}

/// The least of several times, which is the one that other jobs disturbed least.
template <class Measure>
double best_of(int runs, Measure measure) {
  double best = measure();
  while (--runs > 0) best = std::min(best, measure());
  return best;
}

inline double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * usage.ru_maxrss;
}

inline Options on_threads(std::size_t threads) {
  Options options;
  options.threads = threads;
  return options;
}

inline void require(bool agreed) {
  if (!agreed) throw std::logic_error("the two methods disagree");
}

constexpr std::size_t table_arity = 12;

/// With one seed, a shorter table is the start of a longer one.
[[nodiscard]] std::vector<Value> random_table(std::size_t rows, Value values, std::uint64_t seed);

/// Layers of `width` nodes, each with an arc for about three in four values. Not reduced.
[[nodiscard]] Draft random_layers(std::size_t arity, Node width, Value values, std::uint64_t seed);
[[nodiscard]] Mdd random_diagram(std::size_t arity, Node width, Value values, std::uint64_t seed);

/// The operands of a named comparison with other packages.
[[nodiscard]] std::pair<Mdd, Mdd> operands(const std::string& name);

[[nodiscard]] Draft copy_of(const Draft& draft);

void compare_reductions();

}  // namespace oddsmith::mdd::bench
