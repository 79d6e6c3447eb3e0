// Sentential decision diagrams against truth tables, on random vtrees.
#include <gtest/gtest.h>

#include <bitset>
#include <set>
#include <unordered_map>

#include "api/helpers.hpp"
#include "diagram/sdd/manager.hpp"
#include "support/random.hpp"

namespace oddsmith::sdd {
namespace {

using testing::enough;
using testing::seeds;

constexpr Variable variables = 8;
using Table = std::bitset<1U << variables>;

Table table_of_variable(Variable variable) {
  Table table;
  for (std::size_t row = 0; row < table.size(); ++row) table[row] = (row >> variable & 1U) != 0;
  return table;
}

Vtree random_vtree(Random& random) {
  std::vector<Place> free;
  for (Place leaf = 0; leaf < variables; ++leaf) free.push_back(leaf);
  const auto take = [&] {
    std::swap(free[random.below(free.size())], free.back());
    const Place place = free.back();
    free.pop_back();
    return place;
  };
  std::vector<Vtree::Join> joins;
  while (free.size() > 1) {
    joins.push_back({take(), take()});
    free.push_back(static_cast<Place>(variables + joins.size() - 1));
  }
  return {variables, joins};
}

/// Random functions, each with its truth table.
class Pool {
 public:
  Pool(std::uint64_t seed, const Settings& settings, const Limits& limits)
      : random(seed), manager(random_vtree(random), settings, limits) {
    for (Variable each = 0; each < variables; ++each)
      functions.emplace_back(manager.variable(each), table_of_variable(each));
  }

  void grow(int count) {
    for (; count > 0; --count) {
      const auto [f, a] = functions[random.below(functions.size())];
      const auto [g, b] = functions[functions.size() - 1 - random.below(variables)];
      const Variable variable = random.below(variables);
      const std::size_t bit = std::size_t{1} << variable;
      const std::uint32_t operation = random.below(6);
      Table fixed;
      for (std::size_t row = 0; row < fixed.size(); ++row)
        fixed[row] = b[operation == 0 ? row & ~bit : row | bit];
      if (operation < 2) {
        functions.emplace_back(manager.condition(g, variable, operation == 1), fixed);
      } else if (operation < 4) {
        functions.emplace_back((f & ~g) | (~f & g), a ^ b);
      } else {
        functions.emplace_back(operation == 4 ? f & g : ~f | g, operation == 4 ? a & b : ~a | b);
      }
    }
  }

  /// Holds every node to the definition, and every function to its table. Equal functions must be
  /// one node.
  void check() {
    const NodeStore& store = manager.store();
    std::unordered_map<std::uint32_t, Table> tables{{false_edge.bits, {}},
                                                    {true_edge.bits, ~Table()}};
    for (Variable each = 0; each < variables; ++each) {
      tables[NodeStore::variable(each).bits] = table_of_variable(each);
      tables[(~NodeStore::variable(each)).bits] = ~table_of_variable(each);
    }
    for (const Edge edge : manager.postorder(roots())) {
      const Place place = store.place(edge);
      Table whole;
      Table covered;
      std::set<std::uint32_t> subs;
      for (const Element& element : store.elements(edge)) {
        const Edge sub = element.sub.negated_if(edge.negated());
        const Table prime = tables.at(element.prime.bits);
        ASSERT_TRUE(prime.any() && (prime & covered).none());
        ASSERT_TRUE(subs.insert(sub.bits).second) << "not compressed";
        ASSERT_TRUE(vtree().contains(vtree().left(place), store.place(element.prime)));
        ASSERT_TRUE(sub.index() == 0 || vtree().contains(vtree().right(place), store.place(sub)));
        covered |= prime;
        whole |= prime & tables.at(sub.bits);
      }
      ASSERT_TRUE(covered.all());
      ASSERT_TRUE(subs.size() > 1 && *subs.rbegin() > true_edge.bits) << "not trimmed";
      tables[edge.bits] = whole;
    }
    std::unordered_map<Table, std::uint32_t> owners;
    for (const auto& [bits, table] : tables)
      ASSERT_TRUE(owners.emplace(table, bits).second) << "two nodes have one function";
    for (const auto& [f, table] : functions) ASSERT_EQ(tables.at(f.edge().bits), table);
  }

  /// Builds a function anew from its rows.
  Sdd from_table(const Table& table) {
    Sdd any = manager.constant(false);
    for (std::size_t row = 0; row < table.size(); ++row) {
      Sdd all = manager.constant(table[row]);
      for (Variable each = 0; each < variables; ++each)
        all &= (row >> each & 1U) != 0 ? manager.variable(each) : ~manager.variable(each);
      any |= all;
    }
    return any;
  }

  [[nodiscard]] std::vector<Sdd> roots() const {
    std::vector<Sdd> all;
    all.reserve(functions.size());
    for (const auto& each : functions) all.push_back(each.first);
    return all;
  }
  [[nodiscard]] const Vtree& vtree() const { return manager.vtree(); }

  Random random;
  Manager manager;
  std::vector<std::pair<Sdd, Table>> functions;
};

const Limits unlimited;

TEST(Sdd, OperationsAreRightAndCanonical) {
  for (std::uint64_t seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Pool pool(seed, {.dynamic = seed % 4 == 0}, unlimited);
    pool.grow(60);
    pool.check();
    EXPECT_EQ(pool.from_table(pool.functions.back().second), pool.functions.back().first);
  }
}

TEST(Sdd, MovesAndCollectionsKeepEveryFunctionCanonical) {
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Pool pool(seed, {}, unlimited);
    for (int round = 0; round < 30; ++round) {
      pool.grow(3);
      pool.functions.erase(pool.functions.begin() + pool.random.below(pool.functions.size()));
      const auto move = static_cast<Move>(pool.random.below(3));
      const Place place = variables + pool.random.below(variables - 1);
      if (!pool.vtree().allows(move, place)) continue;
      pool.manager.restructure(move, place);
      pool.check();
    }
    EXPECT_EQ(pool.from_table(pool.functions.back().second), pool.functions.back().first);
    pool.functions.clear();
    pool.manager.collect();
    EXPECT_EQ(pool.manager.store().size(), 0);
  }
}

TEST(Sdd, TheSearchNeverEndsLargerAndUsuallySmaller) {
  std::uint64_t smaller = 0;
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Pool pool(seed, {}, unlimited);
    pool.grow(40);
    pool.manager.collect();
    const std::size_t before = pool.manager.store().size();
    pool.manager.minimize();
    pool.check();
    EXPECT_LE(pool.manager.store().size(), before);
    smaller += pool.manager.store().size() < before ? 1 : 0;
  }
  EXPECT_GT(smaller, enough(50));
}

TEST(Sdd, TheSearchBringsPairsTogether) {
  constexpr Variable pairs = 9;
  Manager manager(Vtree::balanced(2 * pairs), {}, unlimited);
  Sdd any = manager.constant(false);
  for (Variable i = 0; i < pairs; ++i) any |= manager.variable(i) & manager.variable(pairs + i);
  EXPECT_GT(manager.size({&any, 1}), 1U << pairs);
  manager.minimize();
  EXPECT_LT(manager.size({&any, 1}), 16 * pairs);
}

// Figure 22 of Latour's thesis, which is Darwiche's example.
TEST(Sdd, ThePublishedExampleHasFourNodesAndSizeNine) {
  const std::vector<Vtree::Join> joins{{1, 0}, {3, 2}, {4, 5}};
  Manager manager(Vtree(4, joins), {}, unlimited);
  const auto both = [&](Variable i) { return manager.variable(i) & manager.variable(i + 1); };
  const Sdd f = both(0) | both(1) | both(2);
  EXPECT_EQ(manager.postorder({&f, 1}).size(), 4);
  EXPECT_EQ(manager.size({&f, 1}), 9);
}

TEST(Sdd, ALimitLeavesEveryHandleValid) {
  std::uint64_t full = 0;
  std::uint64_t stopped = 0;
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::atomic<bool> interrupt = false;
    const Limits limits({.interrupt = &interrupt});
    Pool pool(seed, {.size_limit = seed % 2 == 0 ? 150 : max_size}, limits);
    try {
      pool.grow(80);
      interrupt = true;
      for (int round = 0; round < 10'000; ++round)
        pool.manager.restructure(Move::swap, pool.vtree().root());
    } catch (const Refusal&) {
      ++full;
    } catch (const LimitReached&) {
      ++stopped;
    }
    interrupt = false;
    pool.check();
    pool.manager.minimize();
    pool.check();
  }
  EXPECT_GT(full, enough(15));
  EXPECT_GT(stopped, enough(15));
}

TEST(Sdd, TooDeepAnOperationIsRefused) {
  constexpr Variable count = 100'000;
  Manager manager(Vtree::right_linear(count), {}, unlimited);
  Sdd all = manager.constant(true);
  for (Variable i = count - 1; i-- > 0;) all &= manager.variable(i);
  EXPECT_EQ(manager.size({&all, 1}), 2 * (count - 2));
  EXPECT_THROW(all &= manager.variable(count - 1), Refusal);
}

TEST(Sdd, MisuseIsRefused) {
  Manager manager(Vtree::balanced(3), {}, unlimited);
  Manager other(Vtree::balanced(0), {}, unlimited);
  EXPECT_THROW(static_cast<void>(manager.variable(3)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(manager.variable(0) & other.constant(true)),
               std::invalid_argument);
  EXPECT_THROW(manager.restructure(Move::swap, 0), std::invalid_argument);
  const std::vector<Vtree::Join> twice{{0, 1}, {0, 2}};
  EXPECT_THROW(Vtree(3, twice), std::invalid_argument);
}

}  // namespace
}  // namespace oddsmith::sdd
