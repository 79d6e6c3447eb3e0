// The propagators, in Gecode models of the tests' own, against brute force.
#include <fmt/core.h>

#include <bit>
#include <functional>
#include <gecode/search.hh>

#include "api/helpers.hpp"
#include "cp/diagrams.hpp"
#include "methods/reference/cp/gecode/constraints.hpp"
#include "oddsmith/gecode.hpp"
#include "solve/methods/pipeline.hpp"

namespace oddsmith::testing {
namespace {

const std::array<std::string, 4> sweeps{"scmd-naive", "scmd-full", "scmd-midway", "scmd-partial"};

struct Bits : Gecode::Space {
  explicit Bits(int count)
      : bits(*this, count, 0, 1), number(*this, 0, 1000), real(*this, -99, 99) {}
  Bits(Bits& other) : Space(other) {
    bits.update(*this, other.bits);
    number.update(*this, other.number);
    real.update(*this, other.real);
  }
  Gecode::Space* copy() override { return new Bits(*this); }

  [[nodiscard]] std::uint32_t with_value(int value) const {
    std::uint32_t set = 0;
    for (int i = 0; i < bits.size(); ++i) set |= bits[i].in(value) ? 1U << i : 0;
    return set;
  }

  Gecode::BoolVarArray bits;
  Gecode::IntVar number;
  Gecode::FloatVar real;
};

using Judge = std::function<bool(std::uint32_t)>;

/// Which bits may be 0, and which 1.
using Domains = std::array<std::uint32_t, 2>;

Domains supported(int count, Domains before, const Judge& holds) {
  Domains after{};
  const std::uint32_t all = (1U << count) - 1;
  for (std::uint32_t strategy = 0; strategy <= all; ++strategy) {
    if ((strategy & ~before[1]) != 0 || (all & ~strategy & ~before[0]) != 0 || !holds(strategy))
      continue;
    after[0] |= all & ~strategy;
    after[1] |= strategy;
  }
  return after;
}

/// Propagates, and expects exactly the supported values, or with `exact` unset at least those.
bool propagates(Bits& space, Domains before, const Judge& holds, bool exact) {
  const Domains wanted = supported(space.bits.size(), before, holds);
  if (space.status() == Gecode::SS_FAILED) {
    EXPECT_EQ(wanted, Domains{});
    return false;
  }
  const Domains left{space.with_value(0), space.with_value(1)};
  if (exact || space.bits.assigned()) {
    EXPECT_EQ(left, wanted);
  } else {
    EXPECT_EQ((Domains{left[0] & wanted[0], left[1] & wanted[1]}), wanted);
  }
  return true;
}

/// Returns to any earlier space and fixes up to three variables there, again and again.
void wander(std::unique_ptr<Bits> root, const Judge& holds, bool exact, Random& random) {
  const int count = root->bits.size();
  std::vector<std::unique_ptr<Bits>> spaces;
  if (!propagates(*root, {(1U << count) - 1, (1U << count) - 1}, holds, exact)) return;
  spaces.push_back(std::move(root));
  for (int step = 0; step < 40 && !::testing::Test::HasFailure(); ++step) {
    const std::size_t from = random.below(2) == 0 ? spaces.size() - 1 : random.below(spaces.size());
    std::unique_ptr<Bits> space(static_cast<Bits*>(spaces[from]->clone()));
    for (std::uint32_t fixings = 1 + random.below(3); fixings > 0; --fixings) {
      const Gecode::BoolVar bit = space->bits[static_cast<int>(random.below(count))];
      if (bit.none()) Gecode::rel(*space, bit, Gecode::IRT_EQ, static_cast<int>(random.below(2)));
    }
    if (propagates(*space, {space->with_value(0), space->with_value(1)}, holds, exact) &&
        !space->bits.assigned())
      spaces.push_back(std::move(space));
  }
}

void judge_bounds(const Expectation& expectation, const std::vector<double>& values, bool exact,
                  Random& random) {
  for (const bool upper : {false, true}) {
    const double bound = values[random.below(values.size())];  // So that some strategy ties.
    auto root = std::make_unique<Bits>(static_cast<int>(expectation.decisions().size()));
    (upper ? gecode::at_most : gecode::at_least)(*root, root->bits, expectation, bound);
    const auto holds = [&](std::uint32_t strategy) {
      return (upper ? bound - values[strategy] : values[strategy] - bound) >=
             -1e-9 * std::abs(bound);
    };
    wander(std::move(root), holds, exact, random);
  }
}

TEST(Scmd, PrunesExactlyTheValuesWithoutSupport) {
  for (std::uint64_t seed = 0; seed < seeds(500); ++seed) {
    Random random(seed);
    const Tables tables = random_tables(random, 4 + seed % 8, false);
    if (tables.decisions() == 0) continue;
    for (const std::string& sweep : sweeps) {
      SCOPED_TRACE(fmt::format("seed {}, {}", seed, sweep));
      judge_bounds(Expectation(tables.diagram(), with_method(sweep)), tables.values(), true,
                   random);
      ASSERT_FALSE(HasFailure());
    }
  }
}

TEST(Scmd, IsSoundWithWeightsOfBothSigns) {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    Random random(seed);
    Tables tables = random_tables(random, 9, false);
    tables.weights[0] = -tables.weights[0];
    if (tables.decisions() == 0) continue;
    SCOPED_TRACE(fmt::format("seed {}", seed));
    judge_bounds(Expectation(tables.diagram(), with_method(sweeps[seed % 4])), tables.values(),
                 false, random);
    ASSERT_FALSE(HasFailure());
  }
}

TEST(Scmd, PrunesExactlyOnEveryCircuit) {
  // The decision both(1) switches two links, so the network's circuit is not linear in it.
  const Source grid = program(
      "line(1, a, b). line(2, b, c). line(3, c, d). line(4, d, a). line(5, b, d). line(6, d, e).\n"
      "?::fix(L) :- line(L, _, _). ?::both(1). 0.25::up(L) :- line(L, _, _).\n"
      "0.5::up(L) :- fix(L). 0.5::up(1) :- both(1). 0.5::up(2) :- both(1).\n"
      "link(X, Y) :- line(L, X, Y), up(L). link(Y, X) :- line(L, X, Y), up(L).\n"
      "fed(a). fed(Y) :- fed(X), link(X, Y). query(fed(c)). query(fed(e)).");
  const Expectation reference(grid);
  std::vector<double> values;
  for (std::uint32_t bits = 0; bits < 128; ++bits) {
    std::string plan = "\n";
    for (int i = 0; i < 7; ++i)
      plan += (bits >> i & 1U) != 0 ? reference.decisions()[i] + "\n" : "";
    values.push_back(evaluate(grid, {"plan", plan}).objective.value_or(-1));
  }
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    Random random(seed);
    Options options = with_method(sweeps[seed % 2]);
    options.settings["diagram"] = "network";
    judge_bounds(Expectation(grid, options), values, true, random);
    ASSERT_FALSE(HasFailure()) << "seed " << seed;
  }
}

TEST(Scmd, ListsEveryStrategyWithinTheBoundsOfAVariableOnTwoThreads) {
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    Random random(seed);
    Tables tables = random_tables(random, 11, false);
    if (seed % 5 == 0) tables.weights[0] = -0.1;
    const std::vector<double> values = tables.values();
    const Expectation expectation(tables.diagram(), with_method(sweeps[seed % 4]));
    const auto [low, high] =
        std::minmax({values[random.below(values.size())], values[random.below(values.size())]});
    Bits root(tables.decisions());
    Gecode::dom(root, root.real, low - 1e-10, high + 1e-10);
    gecode::equals(root, root.bits, expectation, root.real);
    gecode::branch_on_derivatives(root, root.bits, expectation, seed % 3 == 0);
    Gecode::Search::Options options;
    options.threads = 2;
    Gecode::DFS<Bits> engine(&root, options);
    auto missing = std::ranges::count_if(values, [low = low, high = high](double value) {
      return low - 1e-10 <= value && value <= high + 1e-10;
    });
    while (const std::unique_ptr<Bits> found{engine.next()}) {
      EXPECT_NEAR(found->real.min(), values[found->with_value(1)], 1e-12);
      --missing;
    }
    ASSERT_EQ(missing, 0) << "seed " << seed;
  }
}

/// Definition 6.3.2, by evaluating each node under each strategy.
bool is_locally_monotonic(const Tables& tables) {
  const WeightedDiagram diagram = tables.diagram();
  for (std::size_t row = 0; row < std::size_t{1} << tables.variables.size(); ++row) {
    std::vector<double> values{0, 1};
    for (const auto [variable, low, high] : diagram.nodes) {
      const double on =
          tables.variables[variable].value_or(static_cast<double>(row >> variable & 1U));
      if (!tables.variables[variable] && values[low] > values[high]) return false;
      values.push_back((1 - on) * values[low] + on * values[high]);
    }
  }
  return true;
}

TEST(Scmd, RefusesJustTheDiagramsThatAreNotLocallyMonotonic) {
  std::array<int, 2> seen{};
  for (std::uint64_t seed = 0; seed < seeds(1500); ++seed) {
    Random random(seed);
    const Tables tables = random_tables(random, 3 + seed % 5, true);
    const bool monotonic = is_locally_monotonic(tables);
    ++seen[monotonic ? 1 : 0];
    SCOPED_TRACE(fmt::format("seed {}", seed));
    ASSERT_EQ(error_of([&] { return Expectation(tables.diagram()); }).kind(),
              monotonic ? "no error" : "Unsupported");
    if (monotonic && tables.decisions() > 0) {
      judge_bounds(Expectation(tables.diagram(), with_method("scmd-partial")), tables.values(),
                   true, random);
    }
  }
  EXPECT_GT(std::min(seen[0], seen[1]), enough(200));
}

TEST(Scmd, RefusesMalformedDiagramsAndSizes) {
  const auto refusal = [](const WeightedDiagram& diagram) {
    return error_of([&] { return Expectation(diagram); }).kind();
  };
  EXPECT_EQ(refusal({{1.5}, {}, {}}), "UsageError");
  EXPECT_EQ(refusal({{0.5}, {{0, 0, 2}}, {}}), "UsageError");
  EXPECT_EQ(refusal({{0.5, 0.5}, {{0, 0, 1}, {1, 0, 2}}, {}}), "UsageError");
  EXPECT_EQ(refusal({{0.5}, {{0, 0, 1}}, {{3, 1}}}), "UsageError");
  Bits space(2);
  const Expectation one(WeightedDiagram{{std::nullopt}, {{0, 0, 1}}, {{2, 1}}});
  EXPECT_THROW(gecode::at_least(space, space.bits, one, 0.5), Error);
}

// Theorem 6.2.1: P = 0, .3, .6, .6 for XY = 00, 10, 01, 11, with X above Y and a threshold of .4.
TEST(Counterexample, OnlyArcConsistencyFixesYAtTheRoot) {
  const WeightedDiagram diagram{{std::nullopt, std::nullopt, 0.6, 0.3},
                                {{3, 0, 1}, {2, 0, 1}, {1, 0, 3}, {1, 2, 3}, {0, 4, 5}},
                                {{6, 1}}};
  for (const std::string& sweep : sweeps) {
    const Expectation expectation(diagram, with_method(sweep));
    EXPECT_EQ(expectation.value({true, false}), 0.3);
    Bits space(2);
    gecode::at_least(space, space.bits, expectation, 0.4);
    ASSERT_NE(space.status(), Gecode::SS_FAILED);
    EXPECT_TRUE(space.bits[0].none() && space.bits[1].one()) << sweep;
  }

  Obdd obdd;
  obdd.nodes.insert(obdd.nodes.end(), {{0, 1}, {0, 1}, {0, 3}, {2, 3}, {4, 5}});
  obdd.levels = {{2, 3, Obdd::no_decision, 0.7, 0.3},
                 {3, 4, Obdd::no_decision, 0.4, 0.6},
                 {4, 6, 1, 0, 0},
                 {6, 7, 0, 0, 0}};
  obdd.roots = {{6, 1}};
  const Form form{0, {}, {{0, 1}}};
  const Limits limits;
  for (const bool copies : {false, true}) {
    mip::Equations equations(obdd, 2, limits);
    cp::Sum sum{&form, 0.4, nullptr, equations.total(form)};
    for (std::uint32_t decision = 0; decision < 2 && copies; ++decision)
      sum.cases.push_back({decision, false, equations.conditioned(form, decision, false, limits)});
    Bits space(2);
    const Gecode::BoolVarArgs decisions(space.bits);
    cp::Decomposition(space, decisions, equations, limits).post(sum, {space, 0.4, 1});
    ASSERT_NE(space.status(), Gecode::SS_FAILED);
    EXPECT_TRUE(space.bits[0].none());
    EXPECT_EQ(space.bits[1].one(), copies);
  }
}

TEST(CoverSize, PrunesExactlyUnderOneBoundAndSoundlyUnderTwo) {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    Random random(seed);
    const int items = 1 + static_cast<int>(random.below(7));
    std::vector<std::vector<std::uint32_t>> transactions(random.below(150));
    std::vector<int> support(1U << items);
    for (std::vector<std::uint32_t>& transaction : transactions) {
      const std::uint32_t held = random.next() | random.next();
      for (int item = 0; item < items; ++item) {
        if ((held >> item & 1U) != 0) transaction.push_back(item);
      }
      for (std::uint32_t set = 0; set < support.size(); ++set)
        support[set] += (set & ~held) == 0 ? 1 : 0;
    }
    const int bound = support[random.below(support.size())];
    const int least = seed % 3 == 0 ? 0 : bound;
    const int most = seed % 3 == 1 ? 1000 : bound + static_cast<int>(random.below(9));
    auto root = std::make_unique<Bits>(items);
    Gecode::dom(*root, root->number, least, most);
    gecode::cover_size(*root, root->bits, transactions, root->number);
    const auto holds = [&](std::uint32_t set) {
      return least <= support[set] && support[set] <= most;
    };
    wander(std::move(root), holds, seed % 3 != 2, random);
    ASSERT_FALSE(HasFailure()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace oddsmith::testing
