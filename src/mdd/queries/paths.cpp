#include <cmath>

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/operations.hpp"

namespace oddsmith::mdd {

void for_each_tuple(const Mdd& mdd, const std::function<bool(const Tuple&)>& visit,
                    const Context& context) {
  const Mdd paths = determinise(mdd, context);
  Ticker ticker(Internal::limits(context));
  Tuple tuple(paths.arity());
  std::vector<Arcs> untried = {layer_of(paths, 0).out(root_of(paths))};
  while (!untried.empty()) {
    ticker.tick();
    if (untried.back().empty()) {
      untried.pop_back();
      continue;
    }
    const Arc arc = untried.back().front();
    untried.back() = untried.back().subspan(1);
    tuple[untried.size() - 1] = arc.value;
    if (untried.size() < tuple.size()) {
      untried.push_back(layer_of(paths, untried.size()).out(arc.target));
    } else if (!visit(tuple)) {
      return;
    }
  }
}

std::optional<Path> cheapest(const Mdd& mdd, const std::function<double(std::size_t, Value)>& cost,
                             const Context& context) {
  if (mdd.empty()) return std::nullopt;
  Ticker ticker(Internal::limits(context));
  std::vector<LargeArray<Arc>> best(mdd.arity());
  std::vector<double> below = {0};
  for (std::size_t position = mdd.arity(); position-- > 0;) {
    const Layer& layer = layer_of(mdd, position);
    allot(best[position], layer.nodes(), context);
    std::vector<double> costs(layer.nodes(), HUGE_VAL);
    for (Node node = 0; node < layer.nodes(); ++node) {
      for (const Arc arc : layer.out(node)) {
        ticker.tick();
        const double own = cost(position, arc.value);
        if (!(own > -HUGE_VAL)) throw usage_error("a cost must be finite or +infinity");
        if (own + below[arc.target] < costs[node]) {
          costs[node] = own + below[arc.target];
          best[position][node] = arc;
        }
      }
    }
    below = std::move(costs);
  }
  if (below[0] == HUGE_VAL) return std::nullopt;
  Path path{{}, below[0]};
  Node node = 0;
  for (const LargeArray<Arc>& arcs : best) {
    path.tuple.push_back(arcs[node].value);
    node = arcs[node].target;
  }
  return path;
}

}  // namespace oddsmith::mdd
