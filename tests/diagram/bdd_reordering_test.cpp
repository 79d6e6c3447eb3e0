#include <gtest/gtest.h>

#include <atomic>
#include <ostream>
#include <string>

#include "diagram/bdd_fixtures.hpp"

namespace oddsmith::bdd {
namespace {

using namespace fixtures;

struct Variant {
  std::string name;
  Reordering settings;
};

std::ostream& operator<<(std::ostream& out, const Variant& variant) { return out << variant.name; }

std::vector<Variant> variants() {
  std::vector<Variant> all = {
      {"sifting", {.technique = Technique::sifting}},
      {"symmetric", {.technique = Technique::symmetric_sifting}},
      {"group", {.technique = Technique::group_sifting}},
      {"window2", {.technique = Technique::window, .window_size = 2}},
      {"window3", {.technique = Technique::window, .window_size = 3}},
      {"window4", {.technique = Technique::window, .window_size = 4}},
  };
  for (Variant variant : std::vector(all)) {
    variant.name += "_converging";
    variant.settings.converging = true;
    all.push_back(variant);
  }
  all.push_back({"annealing", {.technique = Technique::annealing}});
  all.push_back({"genetic", {.technique = Technique::genetic}});
  all.push_back({"random", {.technique = Technique::random}});
  return all;
}

class BddReordering : public testing::TestWithParam<Variant> {
 protected:
  static const Reordering& settings() { return GetParam().settings; }
};

INSTANTIATE_TEST_SUITE_P(All, BddReordering, testing::ValuesIn(variants()),
                         testing::PrintToStringParamName());

TEST_P(BddReordering, KeepsEveryFunctionAndNeverGrows) {
  const Limits limits;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Manager manager(table_variables + seed % 2, limits);  // Sometimes with an unused variable.
    Pool pool(manager, seed);
    const std::size_t before = manager.node_count(pool.functions());
    manager.reorder(settings());
    EXPECT_LE(manager.size(), before);
    EXPECT_EQ(manager.size(), manager.node_count(pool.functions()));
    EXPECT_TRUE(from_table(manager, pool.tables()[0]) == pool.functions()[0]);
    for (int step = 0; step < 50; ++step) ASSERT_NO_FATAL_FAILURE(pool.step());
    pool.expect_intact();
  }
}

TEST_P(BddReordering, ShrinksABadOrder) {
  const Limits limits;
  Manager manager(16, limits);
  const Bdd f = distant_pairs(manager, 8);
  ASSERT_EQ(manager.node_count(f), 510U);
  manager.reorder(settings());
  expect_distant_pairs(manager, f, 8);
  const Technique technique = settings().technique;
  const bool local = technique == Technique::window || technique == Technique::random;
  EXPECT_LE(manager.node_count(f), local ? 509U : 16U);
}

TEST_P(BddReordering, ShrinksABadOrderWhileBuilding) {
  const Limits limits;
  Manager manager(20, {}, {.reordering = settings(), .dynamic = true, .dynamic_threshold = 64},
                  limits);
  const Bdd f = distant_pairs(manager, 10);
  expect_distant_pairs(manager, f, 10);
  EXPECT_GT(manager.reorderings(), 0U);
  EXPECT_LT(manager.node_count(f), 2046U);
}

TEST_P(BddReordering, CanInterruptAnyOperation) {
  const Limits limits;
  Reordering brief = settings();
  brief.max_swaps = 200;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Manager manager(table_variables, {},
                    {.reordering = brief, .dynamic = true, .dynamic_threshold = 0}, limits);
    Pool pool(manager, seed);
    const std::uint64_t before = manager.reorderings();
    std::vector<Bdd> kept;  // Makes the live nodes keep doubling.
    for (int step = 0; step < 400; ++step) {
      ASSERT_NO_FATAL_FAILURE(pool.step());
      kept.insert(kept.end(), pool.functions().begin(), pool.functions().end());
    }
    pool.expect_intact();
    expect_canonical(manager, kept);
    EXPECT_GT(manager.reorderings(), before);
  }
}

TEST_P(BddReordering, CanBeStoppedAndResumed) {
  std::atomic<bool> interrupt = false;
  const Limits limits({.interrupt = &interrupt});
  Manager manager(18, limits);
  const Bdd f = distant_pairs(manager, 9);  // Few enough nodes that the first poll is in a swap.
  interrupt = true;
  EXPECT_THROW(manager.reorder(settings()), LimitReached);
  interrupt = false;
  expect_canonical(manager, {&f, 1});
  EXPECT_TRUE(distant_pairs(manager, 9) == f);
  manager.reorder(settings());
  expect_distant_pairs(manager, f, 9);
}

TEST_P(BddReordering, RepeatsWithTheSameSeed) {
  const Limits limits;
  const auto order_found = [&] {
    Manager manager(12, limits);
    const Bdd f = distant_pairs(manager, 6);
    manager.reorder(settings());
    return order_of(manager);
  };
  EXPECT_EQ(order_found(), order_found());
}

TEST_P(BddReordering, CopesWithFewVariables) {
  const Limits limits;
  for (Variable variables = 0; variables < 4; ++variables) {
    Manager manager(variables, limits);
    const Bdd f = from_table(manager, TruthTable(0b11011010), variables);
    manager.reorder(settings());
    EXPECT_TRUE(from_table(manager, TruthTable(0b11011010), variables) == f);
  }
}

/// A sum of random products of three literals.
Bdd random_cover(Manager& manager, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Bdd f = manager.constant(false);
  for (std::size_t term = 0; term < manager.variable_count() / 2; ++term) {
    Bdd product = manager.constant(true);
    for (int literal = 0; literal < 3; ++literal) {
      const Bdd x = manager.variable(random() % manager.variable_count());
      product &= random() % 4 == 0 ? ~x : x;
    }
    f |= product;
  }
  return f;
}

std::size_t total_size_after(const Reordering& settings) {
  const Limits limits;
  std::size_t total = 0;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Manager manager(22, limits);
    const Bdd f = random_cover(manager, seed);
    manager.reorder(settings);
    total += manager.size();
  }
  return total;
}

TEST(BddTechniques, StrongerOnesFindSmallerDiagramsOnAverage) {
  const std::size_t sifted = total_size_after({});
  const std::size_t symmetric = total_size_after({.technique = Technique::symmetric_sifting});
  EXPECT_LT(symmetric, sifted);
  EXPECT_LT(total_size_after({.technique = Technique::group_sifting}), symmetric);
  EXPECT_LT(total_size_after({.converging = true}), sifted);
  EXPECT_LT(total_size_after({.technique = Technique::annealing}), sifted);
  EXPECT_LT(total_size_after({.technique = Technique::genetic}), sifted);
}

TEST(BddTechniques, EachParameterOfSiftingCutsTheSearch) {
  const std::size_t sifted = total_size_after({});
  EXPECT_GT(total_size_after({.max_swaps = 20}), sifted);
  EXPECT_GT(total_size_after({.max_sifted = 2}), sifted);
  EXPECT_GT(total_size_after({.max_growth = 1}), sifted);
}

TEST(BddTechniques, TheSeedMatters) {
  const Limits limits;
  for (const Technique technique : {Technique::annealing, Technique::genetic, Technique::random}) {
    std::set<std::vector<Variable>> orders;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      Manager manager(18, limits);
      const Bdd f = random_cover(manager, 1);
      manager.reorder({.technique = technique, .seed = seed});
      orders.insert(order_of(manager));
    }
    EXPECT_GT(orders.size(), 1U);
  }
}

TEST(BddTechniques, AWindowOverAllVariablesFindsTheBestOrder) {
  const Limits limits;
  std::mt19937_64 random(1);
  for (int round = 0; round < 300; ++round) {
    const Variable variables = 2 + round % 3;
    Manager manager(variables, limits);
    const Bdd f = from_table(manager, TruthTable(random()), variables);
    std::vector<Variable> order = order_of(manager);
    std::size_t least = manager.node_count(f);
    while (std::next_permutation(order.begin(), order.end())) {
      manager.set_order(order);
      least = std::min(least, manager.node_count(f));
    }
    manager.reorder({.technique = Technique::window, .window_size = variables});
    ASSERT_EQ(manager.node_count(f), least);
  }
}

TEST(BddTechniques, DynamicSiftingBuildsWhatTheFirstOrderCannot) {
  const Limits limits;
  Manager manager(60, {}, {.node_limit = 50'000, .dynamic = true}, limits);
  expect_distant_pairs(manager, distant_pairs(manager, 30), 30);
}

TEST(BddSetOrder, GivesTheDiagramBuiltInThatOrder) {
  const Limits limits;
  std::mt19937_64 random(2);
  Manager manager(table_variables, limits);
  manager.set_order(random_order(table_variables, random));
  Pool pool(manager, 2);
  for (int round = 0; round < 40; ++round) {
    const std::vector<Variable> order = random_order(table_variables, random);
    manager.set_order(order);
    ASSERT_EQ(order_of(manager), order);
    pool.expect_intact();

    Manager fresh(table_variables, order, {}, limits);
    std::vector<Bdd> rebuilt;
    for (const TruthTable& table : pool.tables()) rebuilt.push_back(from_table(fresh, table));
    ASSERT_EQ(manager.size(), fresh.node_count(rebuilt));
    for (int step = 0; step < 10; ++step) ASSERT_NO_FATAL_FAILURE(pool.step());
  }
}

TEST(BddSetOrder, StopsAtTheNodeLimit) {
  const Limits limits;
  std::vector<Variable> together;
  for (Variable v = 0; v < 12; ++v) together.insert(together.end(), {v, v + 12});
  Manager manager(24, together, {.node_limit = 1000}, limits);
  const Bdd f = distant_pairs(manager, 12);
  std::vector<Variable> apart = together;
  std::sort(apart.begin(), apart.end());
  EXPECT_THROW(manager.set_order(apart), NodeLimit);
  EXPECT_LE(manager.size(), 1000U);
  expect_distant_pairs(manager, f, 12);

  manager.set_node_limit(10'000);
  manager.set_order(apart);
  EXPECT_EQ(manager.size(), 8190U);
  EXPECT_EQ(manager.node_count(f), 8190U);
}

}  // namespace
}  // namespace oddsmith::bdd
