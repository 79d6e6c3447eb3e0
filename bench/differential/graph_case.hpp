#pragma once

#include <algorithm>

#include "numbers.hpp"
#include "oracle/graphs.hpp"
#include "problem.hpp"

namespace oddsmith::differential {

using Item = oracle::Graph::Item;

/// Weights on vertices that are fed and on items that are picked. Each list may be empty.
struct GraphSum {
  std::vector<double> fed;
  std::vector<double> picked;
  double lower = -HUGE_VAL;
  double upper = HUGE_VAL;
  std::vector<std::pair<int, int>> pairs = {};  ///< 1 for each whose first vertex feeds the second.
};

struct GraphCase {
  oracle::Graph graph;  ///< Its own weights are unused.
  GraphSum objective;
  bool minimize = false;
  std::vector<GraphSum> constraints;
  std::uint64_t spelling = 0;
  bool needs_constraint = false;  ///< Whether its one constraint is part of the question.
  /// Sets of items. If there are any, a strategy must lie in `support` of them, and all are wanted.
  std::vector<std::uint32_t> baskets;
  std::uint32_t support = 0;
  int cost_places = 0;  ///< A network file has the costs divided by ten so often.
  bool wants_curve = false;
};

[[nodiscard]] GraphCase draw_graph(Random& random, const oracle::GraphRecipe& recipe,
                                   Numbers& numbers);
/// Bounds the sum close to the value of a strategy, which is mostly an affordable one.
void add_constraint(GraphCase& drawn, GraphSum sum, bool from_below, Numbers& numbers,
                    Random& random);
[[nodiscard]] SumTable tabulate(oracle::Graph graph, const GraphSum& sum);
[[nodiscard]] Truth truth_of(const GraphCase& drawn);
[[nodiscard]] std::vector<GraphCase> smaller_cases(const GraphCase& whole);

[[nodiscard]] inline int between(Random& random, int least, int most) {
  return least + static_cast<int>(random.below(most + 1 - least));
}

/// `Posed` is the class that derives from this one.
template <class Posed>
class GraphProblem : public Problem {
 public:
  explicit GraphProblem(GraphCase drawn) : case_(std::move(drawn)) {}

  [[nodiscard]] std::size_t decisions() const override {
    return std::ranges::count(case_.graph.items, true, &Item::choosable);
  }

  [[nodiscard]] Truth truth() const override { return truth_of(case_); }

  [[nodiscard]] std::uint32_t position(const std::vector<std::string>& strategy) const override {
    return oracle::strategy_bits(strategy);
  }

  [[nodiscard]] Problems smaller() const override {
    Problems problems;
    for (GraphCase& less : smaller_cases(case_))
      problems.push_back(std::make_unique<Posed>(std::move(less)));
    return problems;
  }

 protected:
  GraphCase case_;
};

}  // namespace oddsmith::differential
