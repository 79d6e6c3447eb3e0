// What the differential run cannot judge of the planner's features: estimates without an interval,
// the quality of sampled plans, how often promises hold, and which method a program gets.
#include <gtest/gtest.h>

#include <cmath>

#include "api/network.hpp"
#include "methods/sampling/whole/intervals.hpp"
#include "methods/sampling/whole/live_graph.hpp"
#include "oddsmith/oddsmith.hpp"
#include "oracle/planning.hpp"
#include "oracle/seeds.hpp"

namespace oddsmith::testing {
namespace {

using oracle::Planning;

NetworkResult sampled_plan(const Planning& planning, const char* effort, std::uint64_t seed = 0) {
  constexpr std::array tasks{NetworkTask::spread, NetworkTask::reinforce, NetworkTask::sparsify,
                             NetworkTask::reliability, NetworkTask::block};
  Options options;
  options.method = "sampling";
  options.threads = 1;
  options.seed = seed;
  options.settings["sampling.effort"] = effort;
  return run_network(tasks[static_cast<int>(planning.job)], oracle::planning_problem(planning),
                     options);
}

std::uint32_t plan_bits(const Planning& planning, const NetworkResult& result) {
  std::uint32_t plan = 0;
  for (const Pick& pick : result.plan) plan |= 1U << oracle::item_of(planning, pick);
  return plan;
}

TEST(SampledPlanning, FindsNearlyTheBestPlanAndItsEffects) {
  int judged = 0;
  for (std::uint64_t seed = 0; seed < seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Planning planning = oracle::random_planning(random, false);
    std::tie(planning.at_least, planning.curve, planning.importance) =
        std::tuple(std::nullopt, false, true);
    planning.required.clear();
    const NetworkResult result = sampled_plan(planning, "0.01");
    if (!result.worth) continue;
    const oracle::PlanningValues table = oracle::enumerate(planning);
    const double sign = planning.job == Planning::Job::block ? -1 : 1;
    const double noise = (planning.tail < 1 ? 0.06 : 0.02) * std::ranges::max(table.weights) *
                         static_cast<double>(table.weights.size());
    const std::uint32_t plan = plan_bits(planning, result);
    for (std::uint32_t other = 0; other < table.values.size(); ++other) {
      if (planning.allows(other) && planning.cost(other) <= planning.budget) {
        ASSERT_LE(sign * (table.values[other] - table.values[plan]), noise);
      }
    }
    for (const Importance& each : result.importance) {
      const std::size_t item = oracle::item_of(planning, each.item);
      std::uint32_t with = plan;
      for (std::size_t other = 0; other < planning.items.size(); ++other)
        with &= planning.are_rivals(item, other) ? ~(1U << other) : ~0U;
      const double effect =
          sign * (table.values[with | 1U << item] - table.values[plan & ~(1U << item)]);
      ASSERT_NEAR(each.effect, effect, noise);
      judged += effect > 2 * noise ? 1 : 0;
    }
  }
  EXPECT_GT(judged, enough(60));
}

/// The best plan without the requirement raises the way to node 1, and misses it by a little.
TEST(SampledPlanning, MeetsARequirementAsOftenAsItClaims) {
  Planning planning;
  planning.nodes = {{{1}, 0}, {{1}, 9}, {{1}, 1}};
  planning.edges = {{0, 1, {0.5}}, {0, 2, {0.5}}, {1, 2, {0.5}}};
  planning.items = {{false, 0, {0.9}}, {false, 1, {0.9}}, {false, 2, {0.6}}};
  planning.sources = {0};
  planning.budget = 1;
  planning.required = {{{2}, 0.7251}};
  const oracle::PlanningValues table = oracle::enumerate(planning);
  ASSERT_NEAR(table.holds[2][1], 0.725, 1e-12);
  double met = 0;
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed)
    met += plan_bits(planning, sampled_plan(planning, "0.01", seed)) == 2 ? 1 : 0;
  EXPECT_GE(met, 0.95 * static_cast<double>(seeds(200)));
}

/// A program without a cycle is no network, so these get a path of two-way edges through all nodes.
TEST(PlanningPrograms, AreRecognisedAsNetworks) {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    Random random(seed);
    Planning planning = oracle::random_planning(random, true);
    planning.required.clear();
    planning.directed = false;
    const Planning::Chances half(planning.scenarios.size(), 0.5);
    const int last = static_cast<int>(planning.nodes.size());
    planning.nodes.resize(last + 2, {half});
    for (int node = 0; node <= last; ++node) planning.edges.push_back({node, node + 1, half});
    const auto lift = [](Planning::Chances& chances) {
      for (double& chance : chances) chance = std::max(chance, 0.05);
    };
    for (Planning::Node& node : planning.nodes) lift(node.stands);
    for (Planning::Item& item : planning.items) {
      lift(item.chances);
      item.cost += 0.5;  // The one free option is taken for doing nothing.
    }
    const std::string text = oracle::planning_program(planning, random);
    Options options;
    options.method = "sampling";
    options.settings["sampling.effort"] = "0.001";
    try {
      static_cast<void>(solve(Source{"plan.pl", text}, options));
    } catch (const Error& error) {
      ADD_FAILURE() << seed << ": " << error.what() << "\n" << text;
    }
  }
}

/// Draws are 1 with a chance of 0.02, 0.3 with 0.1, and else 0.
TEST(WholeWorlds, IntervalsHoldAndNarrow) {
  constexpr std::size_t count = 2048;
  constexpr double risk = 0.2;
  const sampling::TailInterval tail(count, 0.05, 1, risk);
  const std::array truths{0.05, (0.02 + 0.03 * 0.3) / 0.05};
  std::array<double, 4> misses{};
  const auto runs = static_cast<double>(seeds(1000));
  for (std::uint64_t seed = 0; seed < seeds(1000); ++seed) {
    Random random(seed);
    std::vector<double> draws(count);
    for (double& draw : draws) {
      const double luck = random.uniform();
      draw = luck < 0.02 ? 1 : luck < 0.12 ? 0.3 : 0;
    }
    const std::array found{sampling::mean_interval(draws, 1, risk), tail.of(draws)};
    for (std::size_t kind = 0; kind < 2; ++kind) {
      misses[2 * kind] += found[kind].low > truths[kind] ? 1 : 0;
      misses[2 * kind + 1] += found[kind].high < truths[kind] ? 1 : 0;
      ASSERT_LT(found[kind].high - found[kind].low, 0.7 * truths[kind]);
    }
  }
  for (const double missed : misses) EXPECT_LE(missed, risk * runs);
}

TEST(WholeWorlds, BottlenecksAreWhatRemovingEachArcLoses) {
  for (std::uint64_t seed = 0; seed < seeds(500); ++seed) {
    Random random(seed);
    const std::uint32_t vertices = 2 + random.below(14);
    sampling::LiveGraph graph;
    Coins coins;
    for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
      graph.starts.push_back(graph.arcs.size());
      graph.weights.push_back(static_cast<float>(1 + random.below(9)));
      for (std::uint32_t left = 1 + random.below(3); left > 0; --left) {
        const auto link = static_cast<std::uint32_t>(graph.arcs.size());
        graph.arcs.push_back({1 + random.below(vertices - 1), link});
        coins.push_back(1, link, 0);
      }
    }
    graph.starts.push_back(graph.arcs.size());
    const auto reach_without = [&](std::size_t gone) {
      std::vector<std::uint32_t> reached{0};
      double weight = 0;
      for (std::size_t next = 0; next < reached.size(); ++next) {
        weight += graph.weights[reached[next]];
        for (std::size_t arc = graph.starts[reached[next]]; arc < graph.starts[reached[next] + 1];
             ++arc) {
          if (arc != gone && std::ranges::count(reached, graph.arcs[arc].to) == 0)
            reached.push_back(graph.arcs[arc].to);
        }
      }
      return weight;
    };
    sampling::Bottlenecks finder;
    const double whole = finder.find(graph, coins, Strategy(graph.arcs.size()));
    ASSERT_EQ(whole, reach_without(graph.arcs.size())) << seed;
    std::vector<double> lost(graph.arcs.size());
    for (const auto [link, weight] : finder.found()) lost[link] = weight;
    for (std::size_t arc = 0; arc < lost.size(); ++arc)
      ASSERT_EQ(lost[arc], whole - reach_without(arc)) << seed;
  }
}

}  // namespace
}  // namespace oddsmith::testing
