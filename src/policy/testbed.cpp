#include "policy/testbed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/hash_index.hpp"
#include "support/random.hpp"

namespace oddsmith::policy {
namespace {

constexpr std::array stage_counts{1, 2, 4};
constexpr std::array alphas{0.005, 0.01, 0.03, 0.05, 0.07, 0.1};
constexpr std::array betas{0.6, 0.7, 0.8};
constexpr std::size_t draws = 5;
constexpr std::array lowest_values{5, 4, 3, 6};

/// So many different values from 1 to 5, all equally likely.
std::string distribution(std::size_t count, Random& random) {
  std::array values{1, 2, 3, 4, 5};
  for (std::size_t i = 0; i < count; ++i)
    std::swap(values[i], values[i + random.below(values.size() - i)]);
  std::string text;
  for (int value = 1; value <= 5; ++value) {
    if (std::count(values.data(), values.data() + count, value) == 0) continue;
    text += fmt::format("{}{}:1/{}", text.empty() ? "" : ", ", value, count);
  }
  return text;
}

}  // namespace

Source testbed_problem(std::size_t index, std::uint64_t seed) {
  const int stages = stage_counts[index / (testbed_size / stage_counts.size())];
  const double alpha = alphas[index / (draws * betas.size()) % alphas.size()];
  const double beta = betas[index / draws % betas.size()];
  Random random(mix(Random(seed).next(), index));
  std::string text = fmt::format(
      "% Problem {} of the chance test bed with seed {}, after Hnich, Rossi, Tarim and Prestwich,\n"
      "% \"Synthesizing filtering algorithms for global chance-constraints\".\n",
      index + 1, seed);
  for (int i = 0; i < 4; ++i) {
    text += fmt::format("decide(x{}, {}, range({}, 10)).\n", i + 1, 1 + i * stages / 4,
                        lowest_values[i]);
  }
  for (int i = 0; i < 8; ++i) {
    text += fmt::format("observe(s{}, {}, [{}]).\n", i + 1, 1 + i % 4 * stages / 4,
                        distribution(2 + i % 2, random));
  }
  text += fmt::format(
      "chance(x1*s1 + x2*s2 + x3*s3 + x4*s4 =:= 80, {0}).\n"
      "chance(x1*s5 + x2*s6 + x3*s7 + x4*s8 =< 100, {1}).\n"
      "chance(x1*s5 + x2*s6 + x3*s7 + x4*s8 >= 60, {1}).\n"
      "chance(x1*s2 + x3*s6 >= 30, 0.7).\n"
      "chance(x2*s4 + x4*s8 =:= 20, 0.05).\n",
      alpha, beta);
  return {fmt::format("stages{}-alpha{}-beta{}-{}.pl", stages, alpha, beta, 1 + index % draws),
          text};
}

}  // namespace oddsmith::policy
