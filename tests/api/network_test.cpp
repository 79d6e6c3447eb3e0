// Network programs against a search of the graph in every world.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "api/helpers.hpp"
#include "compile/compile.hpp"
#include "methods/search.hpp"
#include "model/simplify.hpp"
#include "oracle/graphs.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {
namespace {

using oracle::Graph;

struct NetworkCase {
  NetworkCase(std::uint64_t seed, const oracle::GraphRecipe& recipe)
      : random(seed), graph(oracle::random_graph(random, recipe)) {}

  template <class Allowed, class Score>
  [[nodiscard]] std::optional<double> best(Allowed allowed, Score score) const {
    std::optional<double> top;
    for (std::uint32_t strategy = 0; strategy < values.size(); ++strategy) {
      if (!oracle::affordable(graph, strategy) || !allowed(strategy)) continue;
      top = std::max(top.value_or(-1e300), score(strategy));
    }
    return top;
  }

  [[nodiscard]] double optimum() const {
    return best([](std::uint32_t) { return true; },
                [&](std::uint32_t each) { return values[each]; })
        .value_or(NAN);
  }

  /// Call it after changing the graph.
  void settle() {
    text = oracle::spell(graph, random);
    values = oracle::strategy_values(graph);
  }

  void expect_optimal(Options options) const {
    SCOPED_TRACE(options.method);
    if (options.method == "fronts" && !oracle::is_one_network(graph)) return;
    // A program that is not recognised is then an error.
    if (options.method != "auto" && oracle::is_one_network(graph))
      options.settings["diagram"] = "network";
    const Result result = solve(program(text), options);
    const double wanted = optimum();
    ASSERT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective.value_or(NAN), wanted, 1e-9 * std::abs(wanted) + noise);
    const std::uint32_t strategy = oracle::strategy_bits(result.strategy);
    EXPECT_TRUE(oracle::affordable(graph, strategy));
    EXPECT_NEAR(values[strategy], wanted, 1e-9 * std::abs(wanted) + noise);
  }

  Random random;
  Graph graph;
  std::string text;
  std::vector<double> values;
  double noise = 0;  ///< Rounding, where weights can cancel.
};

TEST(Networks, ChoosingEdgesAgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {2 + static_cast<int>(seed % 6), 1 + static_cast<int>(seed % 11)});
    each.settle();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    for (const char* method : {"auto", "fronts", "branch-and-bound"})
      each.expect_optimal(with_method(method));
  }
}

TEST(Networks, ChoosingSourcesAgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {2 + static_cast<int>(seed % 5), 1 + static_cast<int>(seed % 7), true});
    each.settle();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    for (const char* method : {"auto", "sources", "fronts", "branch-and-bound"})
      each.expect_optimal(with_method(method));
  }
}

// With no beam to find the optimum beforehand, the relaxed fronts must carry it to the end.
TEST(Networks, RelaxedFrontsNeverLoseTheOptimum) {
  for (std::uint64_t seed = 0; seed < seeds(150) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {8 + static_cast<int>(seed % 4), 15, false, false});
    if (seed % 3 == 0) {
      for (double& weight : each.graph.weights) weight *= each.random.below(3) == 0 ? -1 : 1;
      each.noise = 1e-13;
    }
    each.settle();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    Options options = with_method("fronts");
    options.seed = seed;
    options.settings = {{"fronts.beam", "0"},
                        {"fronts.first-slack", seed % 4 == 0 ? "0" : "3"},
                        {"fronts.pricing", seed % 7 < 3 ? "on" : "off"},
                        {"fronts.lifting", seed % 11 < 3 ? "off" : "on"},
                        {"fronts.sieve", seed % 2 == 0 ? "off" : "on"},
                        {"vector", seed % 5 == 0 ? "false" : "true"}};
    each.expect_optimal(options);
  }
}

TEST(Networks, ExtremeProbabilitiesAndWeightsKeepTheRelativePrecision) {
  for (std::uint64_t seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {5, seed % 2 == 0 ? 9 : 6, seed % 2 == 1, false});
    for (Graph::Item& item : each.graph.items) {
      const double scale = std::pow(10.0, -3.0 * each.random.below(5));
      item.chance *= scale;
      item.second_chance *= scale;
    }
    for (double& weight : each.graph.weights)
      weight *= std::pow(10.0, 3.0 * each.random.below(4) - 6);
    each.settle();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    for (const char* method : {"auto", "fronts", "branch-and-bound"})
      each.expect_optimal(with_method(method));
    Options lifted = with_method("fronts");
    lifted.settings = {{"fronts.lifting", "on"}, {"fronts.beam", "0"}};
    each.expect_optimal(lifted);
  }
}

TEST(Networks, SideConstraintsOnDecisionsKeepTheFastPath) {
  for (std::uint64_t seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {6, seed % 2 == 0 ? 11 : 6, seed % 2 == 1, false});
    each.graph.needs_an_edge = false;
    each.settle();
    std::vector<std::vector<int>> rows;  // Tenths by item, then the lower and the upper bound.
    for (std::uint32_t count = 1 + each.random.below(3); count > 0; --count) {
      std::vector<int>& row = rows.emplace_back();
      std::string elements;
      for (const Graph::Item& item : each.graph.items) {
        row.push_back(item.choosable && each.random.below(2) == 0
                          ? static_cast<int>(each.random.below(12)) - 3
                          : 0);
        if (item.choosable)
          elements += fmt::format("pick({}) => {}. ", row.size() - 1, row.back() / 10.0);
      }
      const int lower = static_cast<int>(each.random.below(12)) - 6;
      const int upper = lower + static_cast<int>(each.random.below(15));
      row.insert(row.end(), {lower, upper});
      each.text += fmt::format("{} {{ {}}} {}.\n", lower / 10.0, elements, upper / 10.0);
    }
    const auto allowed = [&](std::uint32_t strategy) {
      return std::ranges::all_of(rows, [&](const std::vector<int>& row) {
        int sum = 0;
        for (std::size_t i = 0; i + 2 < row.size(); ++i)
          sum += (strategy >> i & 1U) != 0 ? row[i] : 0;
        return row[row.size() - 2] <= sum && sum <= row.back();
      });
    };
    const auto wanted =
        each.best(allowed, [&](std::uint32_t strategy) { return each.values[strategy]; });
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    for (const std::string method : {"auto", "fronts", "priced"}) {
      Options options = with_method(method == "priced" ? "fronts" : method);
      if (method == "priced")
        options.settings = {{"fronts.pricing", "on"}, {"fronts.beam", seed % 4 < 2 ? "0" : "1"}};
      if (method != "auto" && seed % 3 != 0) options.settings["fronts.lifting"] = "on";
      const Result result = solve(program(each.text), options);
      ASSERT_EQ(result.status, wanted ? Status::optimal : Status::infeasible) << method;
      EXPECT_NE(result.stats.diagram, "bdd");
      EXPECT_NEAR(result.objective.value_or(0), wanted.value_or(0), tolerance(wanted.value_or(0)))
          << method;
    }
  }
}

TEST(Networks, PricingABoundOnAProbabilityGivesSoundBoundsAndStrategies) {
  int proved = 0;
  for (std::uint64_t seed = 0; seed < seeds(100) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {6, 10, false, false});
    each.graph.needs_an_edge = false;
    each.settle();
    Graph single = each.graph;
    std::ranges::fill(single.weights, 0);
    single.weights[3] = 1;
    const std::vector<double> chances = oracle::strategy_values(single);
    const double sign = seed % 2 == 0 ? 1 : -1;
    const double level = sign * chances[each.random.below(chances.size())];
    const Source source = program(each.text + fmt::format("{} {{ fed(3) => {}. }}.", level, sign));
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, source.text));
    const auto allowed = [&](std::uint32_t strategy) {
      return sign * chances[strategy] >= level - 1e-9 * std::abs(level);
    };
    const double wanted =
        each.best(allowed, [&](std::uint32_t strategy) { return each.values[strategy]; })
            .value_or(Incumbent::none);

    const Limits limits;
    const Tuning tuning;
    Workers workers(1);
    const Problem problem(simplify(logic::load({&source, 1}, {}, limits).model, limits));
    const Goal& goal = problem.goal();
    Incumbent incumbent(goal.objective.ceiling());
    bound_by_pricing_rows({*compile(problem, tuning.compile, limits),
                           goal,
                           {tuning.compile, tuning.search, limits, workers},
                           incumbent});
    EXPECT_GE(incumbent.bound() + 1e-9, wanted);
    EXPECT_LE(incumbent.value(), wanted + 1e-9);
    proved += incumbent.settled() ? 1 : 0;
  }
  EXPECT_GT(proved, enough(30));
}

TEST(Networks, FindsTheFewestDecisionsThatReachAThresholdAndTheMostThatStayUnderOne) {
  for (std::uint64_t seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {6, seed % 2 == 0 ? 11 : 6, seed % 2 == 1, false});
    each.graph.needs_an_edge = false;
    each.settle();
    const bool fewest = seed % 4 < 2;
    // The threshold is some strategy's own value, which must count as met.
    const double threshold = each.values[each.random.below(each.values.size())];
    const std::size_t start = each.text.find("#maximize");
    const std::size_t end = each.text.find("}.", start);
    const std::string sum = each.text.substr(start + 9, end - start - 8);
    each.text.replace(
        start, end + 1 - start,
        fewest ? fmt::format("{} {}", threshold, sum) : fmt::format("{} {}", sum, threshold));
    each.text += fewest ? "#minimize { " : "#maximize { ";
    for (std::size_t i = 0; i < each.graph.items.size(); ++i) {
      if (each.graph.items[i].choosable) each.text += fmt::format("pick({}) => 1. ", i);
    }
    each.text += "}.\n";
    const double sign = fewest ? -1 : 1;
    const auto wanted = each.best(
        [&](std::uint32_t strategy) {
          return sign * (each.values[strategy] - threshold) <= 1e-9 * threshold;
        },
        [&](std::uint32_t strategy) { return sign * std::popcount(strategy); });
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    for (const char* method : {"auto", "fronts", "branch-and-bound"}) {
      const Result result = solve(program(each.text), with_method(method));
      ASSERT_EQ(result.status, wanted ? Status::optimal : Status::infeasible) << method;
      EXPECT_EQ(result.objective.value_or(0), sign * wanted.value_or(0)) << method;
    }
  }
}

TEST(Networks, EvidenceOnVerticesAgreesWithEnumeration) {
  int possible = 0;
  for (std::uint64_t seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {3 + static_cast<int>(seed % 4), 3 + static_cast<int>(seed % 7), true,
                            seed % 3 == 0});
    Graph& graph = each.graph;
    graph.needs_an_edge = false;
    for (Graph::Item& item : graph.items) {
      item.choosable = false;
      if (item.to < 0) item.chance = item.second_chance / 2;
    }
    std::string text = oracle::spell(graph, each.random) +
                       fmt::format("query(fed(X)) :- between(0, {}, X).\n", graph.vertices - 1);
    std::uint32_t fed = 0;
    std::uint32_t unfed = 0;
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      const std::uint32_t draw = each.random.below(5);
      if (draw < 3) text += fmt::format("evidence(fed({}), {}).\n", vertex, draw < 2);
      if (draw < 3) (draw < 2 ? fed : unfed) |= 1U << vertex;
    }
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
    Options options;
    options.settings["diagram"] = "network";
    const double evidence = oracle::chance_of_pattern(graph, fed, unfed);
    if (evidence == 0) {
      EXPECT_EQ(error_of([&] { return infer_text(text, options); }).kind(),
                "InconsistentEvidenceError");
      continue;
    }
    ++possible;
    const std::vector<QueryResult> queries = infer_text(text, options);
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      const double wanted = oracle::chance_of_pattern(graph, fed | 1U << vertex, unfed) / evidence;
      EXPECT_NEAR(chance_of(queries, fmt::format("fed({})", vertex)), wanted, 1e-12);
    }
  }
  EXPECT_GT(possible, enough(200));
}

TEST(Networks, TheBoundIsSoundWhereverTheSearchIsStopped) {
  int stopped_early = 0;
  for (std::uint64_t seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    NetworkCase each(seed, {7, seed % 2 == 0 ? 13 : 7, seed % 2 == 1, false});
    each.settle();
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, each.text));
    const Source source = program(each.text);
    const Options options = with_method(seed % 3 == 0 ? "branch-and-bound" : "auto");
    const Model model = Job(options).load({&source, 1}, {}).model;
    const double optimum = each.optimum();
    for (std::uint64_t polls = 1; polls < 1000; polls += 1 + polls / 3) {
      const Result result = optimise(model, Job(options, polls));
      EXPECT_GE(result.bound.value_or(NAN), optimum - tolerance(optimum)) << polls;
      const double value = each.values[oracle::strategy_bits(result.strategy)];
      EXPECT_NEAR(result.objective.value_or(NAN), value, tolerance(value));
      if (result.status == Status::optimal) break;
      EXPECT_EQ(result.stopped, "time limit");
      ++stopped_early;
    }
  }
  EXPECT_GT(stopped_early, enough(200));
}

}  // namespace
}  // namespace oddsmith::testing
