// The optimism of the relaxed fronts, against every strategy and the worst context for each.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "api/helpers.hpp"
#include "compile/compile.hpp"
#include "methods/fronts/front_maker.hpp"
#include "model/simplify.hpp"
#include "oracle/graphs.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {
namespace {

using fronts::Front;
using fronts::Side;
using fronts::SideId;

/// The most by which `row` beats `rival` in any context.
double shortfall_of(const double* rival, const double* row, const Side& side) {
  double total = row[0] - rival[0];
  std::size_t at = 1;
  const auto lead = [&](std::size_t count, double least) {
    for (const std::size_t end = at + count; at < end; ++at)
      least = std::max(least, row[at] - rival[at]);
    return least;
  };
  for (const ColumnGroup& group : side.groups) {
    total += lead(group.plain, -1e300);
    total += group.gain_mass * lead(group.tokens, 0);
  }
  return total;
}

CompileSettings as_network() {
  CompileSettings settings;
  settings.representation = Representation::network;
  return settings;
}

constexpr double price = 0.03;

/// A network whose decisions have a price and no constraints, and all its fronts.
class RelaxedNetwork {
 public:
  RelaxedNetwork(const std::string& text, std::size_t threads)
      : source_(program(text)),
        workers_(threads),
        model_(simplify(logic::load({&source_, 1}, {}, limits_).model, limits_)),
        goal_(make_goal(model_, Negations::subtract)),
        network_(compile(Problem(model_), as_network(), limits_)->network.value_or(Network{})),
        layout_(fronts::make_layout(network_, goal_.objective, goal_,
                                    {{}, {.lifting = Usage::on}, limits_, workers_})),
        capacities_(layout_),
        problem_{network_, goal_.objective, layout_, capacities_, kernels(), limits_, {}},
        bench_(problem_),
        fronts_(layout_.sides.size()) {
    for (const Site& site : layout_.sites) {
      std::vector<double>& utilities = problem_.utilities.emplace_back();
      for (unsigned option = 0; option < 1U << site.decisions.size(); ++option)
        utilities.push_back(-price * std::popcount(option));
    }
    problem_.parallel_work = 0;
    problem_.utilities.back()[0] = goal_.objective.constant;
  }

  /// Returns the number of sides in which something was absorbed at a cost.
  int relax(double slack, bool lifts) {
    fronts::FrontMaker maker(problem_, workers_);
    int absorbing = 0;
    for (const auto* sides : {&layout_.upward, &layout_.downward}) {
      for (const SideId id : *sides) {
        const Side& side = layout_.sides[id];
        const fronts::Order order{.side = id,
                                  .left = side.site ? nullptr : &fronts_[side.left],
                                  .right = side.site ? nullptr : &fronts_[side.right],
                                  .slack = slack,
                                  .lifts = lifts};
        absorbing += maker.make(order, fronts_[id]).largest_absorbed > 1e-9 ? 1 : 0;
      }
    }
    return absorbing;
  }

  /// Each entry must be a context that dominance allows for, and its row that of its vector.
  void expect_lawful_entries() {
    for (SideId id = 0; id < fronts_.size(); ++id) {
      const Side& side = layout_.sides[id];
      for (std::size_t entry = 0; entry < fronts_[id].size(); ++entry) {
        const double* vector = fronts_[id].vector(entry);
        const double* at = vector + 1;
        for (const ColumnGroup& group : layout_.sides[fronts::opposite(id)].groups) {
          ASSERT_GE(*std::min_element(at, at + group.plain + group.tokens), 0);
          ASSERT_NEAR(std::accumulate(at, at + group.plain, 0.0), 1, 1e-12);
          at += group.plain;
          ASSERT_LE(std::accumulate(at, at + group.tokens, 0.0), group.gain_mass + 1e-12);
          at += group.tokens;
        }
        std::vector<Lanes> values(layout_.circuit.size());
        values[Circuit::one].fill(1);
        for (std::size_t i = 0; i < side.slots.size(); ++i) values[side.slots[i]].fill(vector[i]);
        const std::vector<double> row = row_of(side, values.data());
        for (std::size_t i = 0; i < row.size(); ++i)
          ASSERT_NEAR(row[i], fronts_[id].row(entry)[i], 1e-12);
      }
    }
  }

  /// However much is asked of it, a lift brings no more tokens than dominance allows for.
  void expect_bounded_lifts(Random& random) {
    for (SideId id = 0; id < fronts_.size(); ++id) {
      const Front& front = fronts_[id];
      if (front.row_size == 1) continue;
      const ColumnGroup& own = layout_.sides[fronts::opposite(id)].groups[0];
      std::vector<double> vector(front.vector(0), front.vector(1));
      std::vector<double> row(front.row(0), front.row(1));
      std::vector<double> wanted = row;
      for (std::size_t i = 1; i <= front.plain_columns; ++i) {
        row[i] += row[0];
        wanted[i] = row[i] + 2 * own.gain_mass * random.uniform();
      }
      fronts::Lifter lifter;
      lifter.start(layout_, id, nullptr);
      lifter.lift(vector.data(), row.data(), wanted.data());
      for (std::size_t i = 1; i < row.size(); ++i) ASSERT_GE(row[i], wanted[i] - 1e-12);
      const auto tokens = std::span(vector).subspan(1 + own.plain, own.tokens);
      ASSERT_LE(std::accumulate(tokens.begin(), tokens.end(), 0.0), own.gain_mass + 1e-12);
    }
  }

  /// In each front some entry must be at least as good as the strategy, which is worth `value`.
  void expect_stand_ins(std::uint32_t strategy, double value) {
    std::vector<std::uint32_t> options;
    for (const Site& site : layout_.sites) {
      std::uint32_t& option = options.emplace_back();
      for (std::size_t i = 0; i < site.decisions.size(); ++i) {
        const std::uint32_t bit = oracle::strategy_bits({model_.decision_names[site.decisions[i]]});
        option |= (strategy & bit) != 0 ? 1U << i : 0;
      }
      value -= price * std::popcount(option);
    }
    ASSERT_NEAR(bench_.evaluate(options), value, 1e-12);
    for (const SideId id : layout_.downward) {
      const Side& side = layout_.sides[id];
      if (!side.site) kernels().values(layout_.circuit, side.gates, bench_.values());
    }
    for (SideId id = 0; id + 1 < fronts_.size(); ++id) {
      const Side& side = layout_.sides[id];
      std::vector<double> row = row_of(side, bench_.values());
      double least = 1e300;
      for (std::size_t entry = 0; entry < fronts_[id].size() && least > 1e-12; ++entry)
        least = std::min(least, shortfall_of(fronts_[id].row(entry), row.data(), side));
      ASSERT_LE(least, 1e-12) << "side " << id << ", strategy " << strategy;
    }
  }

 private:
  std::vector<double> row_of(const Side& side, Lanes* values) const {
    kernels().values(layout_.circuit, side.columns, values);
    std::vector<double> row{values[side.slots[0]][0]};
    for (Slot gate = side.columns.begin; gate < side.columns.end; ++gate)
      row.push_back(values[gate][0]);
    return row;
  }

  Source source_;
  Limits limits_;
  Workers workers_;
  Model model_;
  Goal goal_;
  Network network_;
  fronts::Layout layout_;
  fronts::Capacities capacities_;
  fronts::Problem problem_;
  fronts::Workbench bench_;
  std::vector<Front> fronts_;
};

TEST(Fronts, EveryStrategyHasAStandInInEveryFront) {
  int absorbing = 0;
  for (std::uint64_t seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    oracle::Graph graph = oracle::random_graph(
        random, {4 + static_cast<int>(seed % 5), 8 + static_cast<int>(seed % 7), false, false});
    graph.needs_an_edge = false;
    graph.weights.back() += 1;
    for (oracle::Graph::Item& item : graph.items) item.two_way = item.two_way || seed % 3 == 0;
    if (seed % 2 == 0) {  // Nearly all weight then reaches each boundary.
      graph.sources.resize(1);
      for (oracle::Graph::Item& item : graph.items) item.chance = 0.8 + item.chance / 10;
    }
    if (!oracle::is_one_network(graph)) continue;
    const std::string text = oracle::spell(graph, random);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));
    RelaxedNetwork network(text, seed % 8 < 3 ? 2 : 1);
    absorbing += network.relax(std::pow(10.0, 3.0 - random.below(5)), random.below(6) != 0);
    network.expect_lawful_entries();
    network.expect_bounded_lifts(random);
    const std::vector<double> values = oracle::strategy_values(graph);
    std::uint32_t choosable = 0;
    for (std::size_t i = 0; i < graph.items.size(); ++i)
      choosable |= graph.items[i].choosable ? 1U << i : 0;
    for (int sample = 0; sample < 100 && !HasFailure(); ++sample) {
      const std::uint32_t strategy = random.below(values.size()) & choosable;
      network.expect_stand_ins(strategy, values[strategy]);
    }
  }
  EXPECT_GT(absorbing, enough(500));
}

}  // namespace
}  // namespace oddsmith::testing
