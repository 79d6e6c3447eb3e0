// The generated families, and every method on them against the enumeration of all worlds.
#include "methods/reference/incremental/families.hpp"

#include <array>
#include <map>
#include <set>

#include "incremental/problem.hpp"
#include "methods/reference/incremental/power_law.hpp"

namespace oddsmith::testing {
namespace {

constexpr std::array settings{"maxProb", "maxSet", "minProb", "minSet"};

/// The family and the setting go round with the seed. Sizes are by family.
std::optional<std::string> family_program(std::uint64_t seed, std::array<std::uint32_t, 3> sizes) {
  Random random(seed);
  const auto family = static_cast<Family>(seed % 3);
  const double threshold = family == Family::friends_and_smokers ? 0.29 + 0.01 * random.below(13)
                                                                 : 0.8 * random.uniform();
  try {
    return generate_program(
        {family, sizes[seed % 3], threshold, 1 + random.below(2), settings[seed / 3 % 4], seed});
  } catch (const Error& error) {
    EXPECT_NE(error.message().find("possible targets"), std::string::npos);
    return std::nullopt;
  }
}

Result solve_with(const std::string& text, const std::string& method,
                  std::map<std::string, std::string> tuning = {}) {
  Options options = with_method(method);
  options.settings = std::move(tuning);
  return solve(program(text), options);
}

TEST(Families, EveryMethodAgreesWithEnumerationInEverySetting) {
  std::set<std::uint64_t> feasible;  // Pairs of family and setting.
  for (std::uint64_t seed = 0; seed < seeds(96) && !HasFailure(); ++seed) {
    const auto text = family_program(seed, {8, 2, 6});
    if (!text) continue;
    SCOPED_TRACE(*text);
    const Problem problem(*text);
    if (problem.optimum) feasible.insert(seed % 12);
    for (const char* method :
         {"auto", "thresholds", "exhaustive", "dfs", "incremental", "lazy-incremental"})
      EXPECT_TRUE(problem.solved(with_method(method))) << method;
  }
  EXPECT_GE(feasible.size(), enough(12));
}

// Too many worlds for the oracle, so all strategies are tried on the network's circuit.
TEST(Families, LargerOnesAgreeWithExhaustiveSearch) {
  for (std::uint64_t seed = 0; seed < seeds(240) && !HasFailure(); ++seed) {
    const auto text = family_program(seed, {14, 4, 12});
    if (!text) continue;
    SCOPED_TRACE(*text);
    const Result truth = solve_with(*text, "exhaustive", {{"diagram", "network"}});
    const auto agrees = [&](const Result& result) {
      EXPECT_EQ(result.status, truth.status) << result.method;
      const double optimum = truth.objective.value_or(0);
      EXPECT_NEAR(result.objective.value_or(0), optimum, tolerance(optimum)) << result.method;
      return result.stats.nodes;
    };
    agrees(solve_with(*text, "auto"));
    for (const char* diagram : {"network", "bdd", "sdd"})
      agrees(solve_with(*text, "thresholds", {{"diagram", diagram}}));
    // The three visit the same nodes.
    const std::uint64_t nodes = agrees(solve_with(*text, "dfs"));
    EXPECT_EQ(agrees(solve_with(*text, "incremental")), nodes);
    EXPECT_EQ(
        agrees(solve_with(*text, "lazy-incremental", {{"lazy.growth", seed % 5 == 0 ? "1" : "2"}})),
        nodes);
    EXPECT_EQ(agrees(solve_with(*text, "dfs", {{"dfs.validity-check", "false"}})), nodes);
    EXPECT_GE(agrees(solve_with(*text, "dfs", {{"dfs.subset-pruning", "false"}})), nodes);
  }
}

TEST(Families, AStoppedSearchReportsSoundBounds) {
  std::map<std::string, int> unfinished;
  for (std::uint64_t seed = 0; seed < seeds(48) && !HasFailure(); ++seed) {
    const auto text = family_program(seed, {8, 2, 6});
    if (!text) continue;
    SCOPED_TRACE(*text);
    const Problem problem(*text);
    for (const char* method :
         {"thresholds", "exhaustive", "dfs", "incremental", "lazy-incremental"}) {
      const Options options = with_method(method);
      for (std::uint64_t polls = 0; polls < 200; polls += 1 + polls / 4) {
        try {
          const Result result = optimise(problem.model, Job(options, polls));
          problem.check(result);
          if (result.stopped.empty()) break;
          ++unfinished[method];
        } catch (const LimitReached&) {
          continue;
        }
      }
    }
  }
  EXPECT_EQ(unfinished.size(), 5);
}

TEST(PowerLaw, GraphsAreSimpleAndConnectedAndHaveTheSizeAskedFor) {
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t edges = 3 + seed % 50;
    const incremental::Neighbours graph = incremental::power_law_with_edges(edges, random);
    std::set<std::pair<std::uint32_t, std::uint32_t>> arcs;
    std::set<std::uint32_t> seen{0};
    for (std::vector<std::uint32_t> stack{0}; !stack.empty();) {
      const std::uint32_t node = stack.back();
      stack.pop_back();
      EXPECT_GE(graph[node].size(), 2);
      for (const std::uint32_t other : graph[node]) {
        EXPECT_TRUE(other != node && arcs.emplace(node, other).second);
        if (seen.insert(other).second) stack.push_back(other);
      }
    }
    EXPECT_EQ(seen.size(), graph.size());
    EXPECT_EQ(arcs.size(), 2 * edges);
    for (const auto& [from, to] : arcs) EXPECT_TRUE(arcs.contains({to, from}));
  }
}

TEST(PowerLaw, DegreesFollowTheExponent) {
  Random random(1);
  std::map<std::size_t, double> shares;
  for (int graph = 0; graph < 10; ++graph) {
    for (const auto& around : incremental::power_law_with_nodes(500, random))
      shares[around.size()] += 1.0 / 5000;
  }
  for (const std::size_t degree : {2, 3, 4, 8})  // ζ(2.5) − 1 = 0.3415
    EXPECT_NEAR(shares[degree], std::pow(degree, -2.5) / 0.3415, 0.02);
}

}  // namespace
}  // namespace oddsmith::testing
