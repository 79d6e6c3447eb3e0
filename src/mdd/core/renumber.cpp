#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

std::shared_ptr<Layer> extract(const Layer& layer, std::vector<Node>& nodes,
                               std::size_t nodes_below, const Context& context) {
  std::size_t arcs = 0;
  for (const Node node : nodes) arcs += layer.out(node).size();
  auto result = std::make_shared<Layer>();
  result->first.reserve(nodes.size() + 1);
  allot(result->arcs, arcs, context);
  std::vector<Node> ids(nodes_below, none);
  std::vector<Node> met;
  std::uint32_t place = 0;
  Ticker ticker(Internal::limits(context));
  for (const Node node : nodes) {
    ticker.tick();
    for (const Arc arc : layer.out(node)) {
      if (ids[arc.target] == none) {
        ids[arc.target] = met.size();
        met.push_back(arc.target);
      }
      result->arcs[place++] = {arc.value, ids[arc.target]};
    }
    result->first.push_back(place);
  }
  nodes = std::move(met);
  return result;
}

Mdd renumber(const Mdd& mdd, const Context& context) {
  if (mdd.empty()) return mdd;
  Layers layers;
  std::vector<Node> nodes = {0};
  for (std::size_t position = 0; position < mdd.arity(); ++position) {
    layers.push_back(extract(layer_of(mdd, position), nodes, nodes_below(mdd, position), context));
  }
  return Internal::adopt(std::move(layers));
}

}  // namespace oddsmith::mdd
