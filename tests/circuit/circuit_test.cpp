#include "circuit/circuit.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "circuit/kernels.hpp"
#include "circuit/sweep.hpp"
#include "support/random.hpp"

namespace oddsmith {
namespace {

Circuit random_circuit(Random& random) {
  Circuit circuit(3, 2);
  for (int gate = 0; gate < 12; ++gate) {
    std::vector<Product> products(random.below(5));
    for (Product& product : products)
      product = {random.below(circuit.size()), random.below(circuit.size())};
    circuit.add_gate(products);
  }
  return circuit;
}

std::vector<double> random_numbers(Random& random, std::size_t count) {
  std::vector<double> numbers(count);
  for (double& number : numbers) number = random.uniform() / 2;
  return numbers;
}

TEST(Sweep, TheGradientIsTheSlopeOfTheValue) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Circuit circuit = random_circuit(random);
    const Slot root = circuit.size() - 1;
    std::vector<double> values = random_numbers(random, circuit.size());
    sweep_values(circuit, values);
    const std::vector<double> gradient = sweep_gradient(circuit, root, values);
    for (Slot input = 0; input < circuit.gates().begin; ++input) {
      const auto value_at = [&](double shift) {
        std::vector<double> shifted = values;
        shifted[input] += shift;
        sweep_values(circuit, shifted);
        return shifted[root];
      };
      EXPECT_NEAR(gradient[input], (value_at(1e-6) - value_at(-1e-6)) / 2e-6, 1e-7) << seed;
    }
  }
}

class EachInstructionSet : public ::testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(Kernels, EachInstructionSet, ::testing::Bool());

TEST_P(EachInstructionSet, SweepsEachLaneAsTheScalarCodeDoes) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const Circuit circuit = random_circuit(random);
    std::vector<Lanes> values(circuit.size());
    for (Lanes& lanes : values)
      std::ranges::copy(random_numbers(random, lane_count), lanes.begin());
    std::vector<Lanes> gradient(circuit.size());
    gradient.back().fill(1);
    kernels(GetParam()).values(circuit, circuit.gates(), values.data());
    kernels(GetParam()).gradient(circuit, circuit.gates(), values.data(), gradient.data());
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      std::vector<double> scalar(circuit.size());
      for (Slot slot = 0; slot < circuit.gates().begin; ++slot) scalar[slot] = values[slot][lane];
      sweep_values(circuit, scalar);
      const std::vector<double> slopes = sweep_gradient(circuit, circuit.size() - 1, scalar);
      for (Slot slot = 0; slot < circuit.size(); ++slot) {
        EXPECT_NEAR(values[slot][lane], scalar[slot], 1e-13);
        EXPECT_NEAR(gradient[slot][lane], slopes[slot], 1e-13);
      }
    }
  }
}

TEST_P(EachInstructionSet, ScoresRowsByTheirDefinition) {
  Random random(1);
  const std::vector<Slot> slots{2, 0, 3};
  for (std::size_t count = 1; count < 12; ++count) {
    std::vector<Lanes> values(4);
    for (Lanes& lanes : values)
      std::ranges::copy(random_numbers(random, lane_count), lanes.begin());
    const std::vector<double> rows = random_numbers(random, 4 * count);
    Lanes start;
    start.fill(0.55);
    Lanes wanted = start;
    std::uint32_t above = 0;
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        double score = rows[4 * row];
        for (std::size_t i = 0; i < 3; ++i) score += rows[4 * row + 1 + i] * values[slots[i]][lane];
        wanted[lane] = std::max(wanted[lane], score);
        above |= score > 0.55 ? 1U << row : 0;
      }
    }
    EXPECT_EQ(kernels(GetParam()).rows_above(values.data(), slots, rows.data(), count, start),
              above);
    kernels(GetParam()).best_score(values.data(), slots, rows.data(), count, start);
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      EXPECT_NEAR(start[lane], wanted[lane], 1e-15);
  }
}

TEST_P(EachInstructionSet, FindsTheLeastShortfallByItsDefinition) {
  const std::vector<ColumnGroup> groups{{2, 3, 1.5, 0}, {1, 2, 0.5, 2}};
  constexpr std::size_t size = 9;
  constexpr std::size_t blocks = 3;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    std::vector<Lanes> rivals(blocks * size);
    for (Lanes& lanes : rivals)
      std::ranges::copy(random_numbers(random, lane_count), lanes.begin());
    const std::vector<double> row = random_numbers(random, size);
    Nearest wanted{0, 1e9};
    for (std::size_t rival = 0; rival < blocks * lane_count; ++rival) {
      const auto lead = [&](std::size_t i) {
        return row[i] - rivals[rival / lane_count * size + i][rival % lane_count];
      };
      const double shortfall = lead(0) + std::max(lead(1), lead(2)) +
                               1.5 * std::max({0.0, lead(3), lead(4), lead(5)}) + lead(6) +
                               0.5 * std::max({0.0, lead(7), lead(8)}) +
                               2 * std::max({0.0, -lead(7), -lead(8)});
      if (shortfall < wanted.shortfall) wanted = {rival, shortfall};
    }
    const Nearest found =
        kernels(GetParam()).nearest(rivals.data(), blocks, row.data(), groups, -1e9);
    EXPECT_EQ(found.index, wanted.index);
    EXPECT_NEAR(found.shortfall, wanted.shortfall, 1e-14);
  }
}

}  // namespace
}  // namespace oddsmith
