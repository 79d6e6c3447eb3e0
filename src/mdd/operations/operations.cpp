#include "mdd/core/layer.hpp"
#include "mdd/operations/product.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::mdd {
namespace {

/// The parts' layers side by side; at position 0, their roots as one node.
std::shared_ptr<Layer> juxtapose(std::span<const Mdd> parts, std::size_t position,
                                 const Limits& limits) {
  auto joined = std::make_shared<Layer>();
  joined->deterministic = false;
  std::size_t offset = 0;
  for (const Mdd& part : parts) {
    const Layer& layer = layer_of(part, position);
    limits.check();
    for (Node node = 0; node < layer.nodes(); ++node) {
      for (const Arc arc : layer.out(node)) {
        joined->arcs.push_back({arc.value, static_cast<Node>(arc.target + offset)});
      }
      if (position > 0) joined->close_node();
    }
    if (position + 1 < part.arity()) offset += nodes_below(part, position);
  }
  if (position == 0) {
    sort_distinct(joined->arcs);
    joined->close_node();
  }
  return joined;
}

}  // namespace

Mdd apply(Operation operation, const Mdd& a, const Mdd& b, const Context& context) {
  if (keeps(operation, false, false)) {
    throw usage_error("this operation keeps tuples that neither operand has; use apply_within");
  }
  return product(operation, determinise(a, context), determinise(b, context), context);
}

Mdd apply_within(const Domains& universe, Operation operation, const Mdd& a, const Mdd& b,
                 const Context& context) {
  if (!keeps(operation, false, false)) {
    return apply(Operation::intersection, apply(operation, a, b, context), from_seed(universe),
                 context);
  }
  const auto opposite = static_cast<Operation>(static_cast<unsigned>(operation) ^ 0b1111U);
  return negate(universe, apply(opposite, a, b, context), context);
}

Mdd negate(const Domains& universe, const Mdd& mdd, const Context& context) {
  return apply(Operation::difference, from_seed(universe), mdd, context);
}

Mdd concatenate(const Mdd& a, const Mdd& b) {
  if (a.empty() || b.empty()) return Mdd(a.arity() + b.arity());
  Layers layers = Internal::layers(a);
  layers.insert(layers.end(), Internal::layers(b).begin(), Internal::layers(b).end());
  return Internal::adopt(std::move(layers));
}

Mdd nondeterministic_union(std::span<const Mdd> parts, const Context& context) {
  if (parts.empty()) throw usage_error("at least one diagram is needed");
  for (const Mdd& part : parts) require_arity(part.arity(), parts[0].arity());
  Draft draft;
  for (std::size_t position = 0; position < parts[0].arity(); ++position) {
    draft.push_back(juxtapose(parts, position, Internal::limits(context)));
  }
  return reduce(std::move(draft), {}, context);
}

Mdd nondeterministic_intersection(const Mdd& a, const Mdd& b, const Context& context) {
  return product(Operation::intersection, a, b, context);
}

// Reduced deterministic diagrams of one set differ only in how their nodes are numbered.
bool operator==(const Mdd& a, const Mdd& b) {
  if (a.arity() != b.arity() || a.empty() != b.empty()) return false;
  const Context context;
  const Mdd x = determinise(a, context);
  const Mdd y = determinise(b, context);
  std::vector<Node> in_x = {root_of(x)};
  std::vector<Node> in_y = {root_of(y)};
  for (std::size_t at = 0; at < x.arity(); ++at) {
    const auto from_x = extract(layer_of(x, at), in_x, nodes_below(x, at), context);
    const auto from_y = extract(layer_of(y, at), in_y, nodes_below(y, at), context);
    if (from_x->first != from_y->first || from_x->arcs != from_y->arcs) return false;
  }
  return true;
}

}  // namespace oddsmith::mdd
