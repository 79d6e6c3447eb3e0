#include "workloads.hpp"

#include <numeric>

#include "mdd/core/layer.hpp"
#include "support/random.hpp"

namespace oddsmith::mdd::bench {
namespace {

/// A weighted sum of 20 variables from 0 to 7 lies near its mean.
Mdd random_sum(std::uint64_t seed) {
  Random random(seed);
  std::vector<std::int64_t> weights(20);
  for (std::int64_t& weight : weights) weight = 1 + random.below(12);
  const std::int64_t mean = 7 * std::accumulate(weights.begin(), weights.end(), 0L) / 2;
  const auto step = [&](State& sum, std::size_t at, Value value) {
    return (sum[0] += weights[at] * value) <= mean + 10;
  };
  return from_states(
      {Domains(weights.size(), {0, 1, 2, 3, 4, 5, 6, 7}), {0}, step, [&](const State& sum) {
         return sum[0] >= mean - 10;
       }});
}

Mdd table(std::size_t rows, Value values, std::uint64_t seed) {
  return from_table(table_arity, random_table(rows, values, seed));
}

}  // namespace

std::vector<Value> random_table(std::size_t rows, Value values, std::uint64_t seed) {
  Random random(seed);
  std::vector<Value> cells(rows * table_arity);
  for (Value& cell : cells) cell = static_cast<Value>(random.below(values));
  return cells;
}

Draft random_layers(std::size_t arity, Node width, Value values, std::uint64_t seed) {
  Random random(seed);
  Draft draft;
  for (Node nodes = 1; draft.size() < arity;) {
    Layer& layer = *draft.emplace_back(std::make_shared<Layer>());
    const Node below = draft.size() == arity ? 1 : width;
    Node reached = 0;  // The first arcs go to new nodes, so that the root reaches every node.
    for (Node node = 0; node < nodes; ++node) {
      for (Value value = 0; value < values; ++value) {
        if (nodes >= 64 && random.below(4) == 0) continue;
        layer.arcs.push_back({value, reached < below ? reached++ : random.below(below)});
      }
      layer.close_node();
    }
    nodes = reached;
  }
  return draft;
}

Draft copy_of(const Draft& draft) {
  Draft copy;
  for (const auto& layer : draft) copy.push_back(std::make_shared<Layer>(*layer));
  return copy;
}

Mdd random_diagram(std::size_t arity, Node width, Value values, std::uint64_t seed) {
  return reduce(random_layers(arity, width, values, seed), {}, {});
}

std::pair<Mdd, Mdd> operands(const std::string& name) {
  if (name == "dense") return {random_diagram(12, 120, 16, 1), random_diagram(12, 120, 16, 2)};
  if (name == "binary") return {random_diagram(80, 500, 2, 1), random_diagram(80, 500, 2, 2)};
  if (name == "sums") return {random_sum(1), random_sum(2)};
  if (name == "tables") return {table(100'000, 4, 1), table(100'000, 4, 2)};
  if (name == "sparse") return {table(50'000, 16, 1), table(50'000, 16, 2)};
  if (name == "lopsided") return {table(50'000, 16, 1), table(10, 16, 1)};
  throw usage_error("there is no workload called " + name);
}

}  // namespace oddsmith::mdd::bench
