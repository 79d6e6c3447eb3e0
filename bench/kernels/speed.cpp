// usage: kernel_speed PROGRAM.pl. Times the kernels on the widest join of a network program, with
// and without AVX2, beside the most multiply-adds that one core can do.
#include <fmt/core.h>
#include <immintrin.h>

#include <algorithm>
#include <chrono>
#include <exception>

#include "compile/compile.hpp"
#include "methods/fronts/layout.hpp"
#include "model/simplify.hpp"
#include "read/logic/load.hpp"

namespace oddsmith {

/// The kernels again, built with the compiler's own vectorising turned off.
const Kernels& scalar_kernels(bool vector);

namespace {

/// The best of five rounds, in operations a nanosecond.
template <class Work>
double rate(double operations, Work work) {
  const auto repeats = static_cast<int>(2e8 / operations) + 1;
  double best = 0;
  for (int round = 0; round < 5; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int repeat = 0; repeat < repeats; ++repeat) work();
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    best = std::max(best, operations * repeats / took.count());
  }
  return best;
}

constexpr int chains = 12;
constexpr int steps = 10'000;

[[gnu::target("avx2,fma")]] void multiply_in_registers() {
  static volatile double seed = 0.5;
  const __m256d factor = _mm256_set1_pd(seed);
  __m256d sums[chains];
  for (int chain = 0; chain < chains; ++chain) sums[chain] = _mm256_set1_pd(seed + chain);
  for (int step = 0; step < steps; ++step) {
#pragma GCC unroll 12
    for (__m256d& sum : sums) sum = _mm256_fmadd_pd(sum, factor, factor);
  }
  for (const __m256d& sum : sums) seed = sum[0] / 2;
}

void compare_kernels(const fronts::Layout& layout) {
  const auto products = [&](const fronts::Side& side) {
    return static_cast<double>(layout.circuit.product_count(side.gates));
  };
  const fronts::Side& side =
      *std::ranges::max_element(layout.sides, {}, [&](const fronts::Side& each) {
        return products(each) * static_cast<double>(each.row_size());
      });
  const std::size_t size = side.row_size();
  const double peak = rate(8.0 * chains * steps, &multiply_in_registers);
  fmt::print("{} products, {} columns; peak {:.1f} GFLOP/s\n\n", products(side), size, peak);
  fmt::print("| Kernel | Scalar (GFLOP/s) | AVX2 (GFLOP/s) | Gain | Share of peak |\n");
  fmt::print("|---|--:|--:|--:|--:|\n");
  const auto line = [&](const char* name, double operations, auto work) {
    const double scalar = rate(operations * lane_count, [&] { work(scalar_kernels(false)); });
    const double vector = rate(operations * lane_count, [&] { work(kernels(true)); });
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.0f}% |\n", name, scalar, vector,
               vector / scalar, 100 * vector / peak);
  };

  Lanes small;
  small.fill(0.01);
  std::vector<Lanes> values(layout.circuit.size(), small);
  std::vector<Lanes> gradient(layout.circuit.size(), small);
  line("Sweep for values", 2 * products(side),
       [&](const Kernels& with) { with.values(layout.circuit, side.gates, values.data()); });
  line("Sweep for the gradient", 4 * products(side), [&](const Kernels& with) {
    with.gradient(layout.circuit, side.gates, values.data(), gradient.data());
  });

  constexpr std::size_t blocks = 32;
  const auto states = std::span(side.slots).subspan(1);
  const std::vector<double> rows(blocks * std::max(size, side.slots.size()), 1.0);
  line("Scores against a front", 2.0 * blocks * states.size(), [&](const Kernels& with) {
    with.best_score(values.data(), states, rows.data(), blocks, small);
  });
  // Each block of rivals is better than the one before, so no test ends early.
  std::vector<Lanes> rivals(blocks * size);
  for (std::size_t i = 0; i < rivals.size(); ++i) rivals[i].fill(1e-6 * static_cast<double>(i));
  std::vector<Lanes> room(blocks);
  for (Lanes& each : room) each.fill(1e9);
  std::vector<ColumnGroup> groups = side.groups;
  for (ColumnGroup& group : groups) group.gain_mass = 1e-9;
  line("Dominance by shortfall", 2.0 * blocks * size,
       [&](const Kernels& with) { with.nearest(rivals.data(), blocks, rows.data(), groups, 0); });
  line("Dominance by cost of lifting", 4.0 * blocks * size, [&](const Kernels& with) {
    with.cheapest(rivals.data(), room.data(), blocks, rows.data(), groups, rows.data(), 0);
  });
}

void run(const char* path) {
  const Source source = read_source(path);
  const Limits limits;
  Workers workers(1);
  const Model model = simplify(logic::load({&source, 1}, {}, limits).model, limits);
  const Problem problem(model);
  const Goal& goal = problem.goal();
  const Compiled compiled = *compile(problem, {}, limits);
  if (!compiled.network) throw std::runtime_error("the program is not a network");
  compare_kernels(
      fronts::make_layout(*compiled.network, goal.objective, goal, {{}, {}, limits, workers}));
}

}  // namespace
}  // namespace oddsmith

int main(int count, char** words) {
  try {
    if (count != 2) throw std::runtime_error("usage: kernel_speed PROGRAM.pl");
    if (!__builtin_cpu_supports("avx2")) throw std::runtime_error("this processor has no AVX2");
    oddsmith::run(words[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
