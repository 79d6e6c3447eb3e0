#include <unordered_set>

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {
namespace {

std::vector<Value> values_of(const Layer& layer) {
  std::vector<Value> values;
  HashIndex seen;
  for (const Arc arc : layer.arcs) {
    const auto same = [&](std::uint32_t id) { return values[id] == arc.value; };
    if (seen.intern(mix(0, arc.value), values.size(), same) == values.size()) {
      values.push_back(arc.value);
    }
  }
  sort_distinct(values);
  return values;
}

}  // namespace

Mdd::Mdd(std::size_t arity) : layers_(arity, std::make_shared<const Layer>()) {
  if (arity == 0) throw usage_error("a diagram needs at least one variable");
}

Mdd Internal::adopt(Layers layers) {
  if (layers.empty() || layers[0]->nodes() == 0) return Mdd(layers.size());
  Mdd mdd;
  mdd.layers_ = std::move(layers);
  return mdd;
}

LayerView Mdd::layer(std::size_t position) const {
  if (position >= arity()) throw usage_error("the diagram has no layer at this position");
  return {layers_[position]->first, layers_[position]->arcs};
}

bool Mdd::empty() const { return layers_[0]->nodes() == 0; }

bool Mdd::deterministic() const {
  return std::ranges::all_of(layers_, [](const auto& layer) { return layer->deterministic; });
}

std::size_t Mdd::node_count() const {
  std::size_t total = empty() ? 0 : 1;
  for (const auto& layer : layers_) total += layer->nodes();
  return total;
}

std::size_t Mdd::arc_count() const {
  std::size_t total = 0;
  for (const auto& layer : layers_) total += layer->arcs.size();
  return total;
}

std::size_t Mdd::width() const {
  Node most = 0;
  for (const auto& layer : layers_) most = std::max(most, layer->nodes());
  return most;
}

std::size_t Mdd::bytes() const {
  std::unordered_set<const Layer*> seen;
  std::size_t total = 0;
  for (const auto& layer : layers_) {
    if (!seen.insert(layer.get()).second) continue;
    total += layer->arcs.capacity() * sizeof(Arc) + layer->first.capacity() * sizeof(Node);
  }
  return total;
}

bool Mdd::contains(std::span<const Value> tuple) const {
  require_arity(tuple.size(), arity());
  std::vector<Node> reached = {root_of(*this)};
  std::vector<Node> next;
  for (std::size_t position = 0; position < arity() && !reached.empty(); ++position) {
    next.clear();
    for (const Node node : reached) {
      const Arcs arcs = layers_[position]->out(node);
      for (const Arc arc : arcs_with(arcs, tuple[position])) {
        next.push_back(arc.target);
      }
    }
    sort_distinct(next);
    reached.swap(next);
  }
  return !reached.empty();
}

Domains Mdd::domains() const {
  Domains domains;
  for (std::size_t at = 0; at < arity(); ++at) {
    const bool repeated = at > 0 && layers_[at] == layers_[at - 1];
    domains.push_back(repeated ? domains.back() : values_of(*layers_[at]));
  }
  return domains;
}

}  // namespace oddsmith::mdd
