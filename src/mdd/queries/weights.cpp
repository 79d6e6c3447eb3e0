#include "mdd/queries/weights.hpp"

#include "mdd/core/parallel.hpp"

namespace oddsmith::mdd {
namespace {

struct Mass {
  Value value;
  Wide weight;
};

/// The values that have a weight above 0, in order.
using Masses = std::vector<Mass>;

Masses masses_of(const Pmf& pmf) {
  Masses masses;
  for (const auto& [value, weight] : pmf) {
    if (!(weight >= 0 && weight < HUGE_VAL)) {
      throw usage_error("a weight must be a finite number, at least 0");
    }
    if (weight > 0) masses.push_back({value, Wide(weight)});
  }
  return masses;
}

/// Calls `visit(arc, weight)` for each arc whose value has a mass, walking the shorter list.
template <class Visit>
void for_each_match(Arcs arcs, std::span<const Mass> masses, Visit visit) {
  if (arcs.size() <= masses.size()) {
    for (const Arc arc : arcs) {
      if (const Mass* mass = find_value(masses, arc.value)) visit(arc, mass->weight);
    }
    return;
  }
  for (const Mass& mass : masses) {
    if (const Arc* arc = find_value(arcs, mass.value)) visit(*arc, mass.weight);
  }
}

/// Extends `weights` to `count` items by `weigh(index)`, or not at all.
template <class Weigh>
void extend(std::vector<Wide>& weights, std::size_t count, const Layer& layer,
            const Context& context, Weigh weigh) {
  const std::size_t known = weights.size();
  const std::size_t added = count - known;
  if (added == 0) return;
  Internal::limits(context).reserve(added * sizeof(Wide));
  weights.resize(count);
  try {
    Chunks(added, added * (layer.arcs.size() / layer.nodes()), context)
        .run([&](const Chunk& chunk) {
          for (std::size_t at = known + chunk.begin; at < known + chunk.end; ++at)
            weights[at] = weigh(at);
        });
  } catch (...) {
    weights.resize(known);
    throw;
  }
}

/// Under independent variables a node has one weight.
class NodeWeights final : public Weights {
 public:
  /// No masses mean that every value weighs 1.
  NodeWeights(std::vector<Masses> masses, std::size_t arity)
      : masses_(std::move(masses)), weights_(arity + 1) {
    weights_.back() = {Wide(1)};
  }

  void update(std::span<const Layer* const> layers, Node, const Context& context) override {
    for (std::size_t position = layers.size(); position-- > 0;) {
      const Layer& layer = *layers[position];
      extend(weights_[position], layer.nodes(), layer, context, [&](Node node) {
        Wide total;
        weigh(position, layer.out(node), [&](Arc, Wide weight) { total += weight; });
        return total;
      });
    }
  }

  void forget() override {
    for (std::size_t position = 0; position + 1 < weights_.size(); ++position) {
      weights_[position].clear();
    }
  }

  void list(std::size_t position, Arcs arcs, Value, std::vector<Choice>& choices) const override {
    weigh(position, arcs, [&](Arc arc, Wide weight) { choices.push_back({arc, weight}); });
  }

 private:
  template <class Visit>
  void weigh(std::size_t position, Arcs arcs, Visit visit) const {
    const std::vector<Wide>& below = weights_[position + 1];
    if (masses_.empty()) {
      for (const Arc arc : arcs) visit(arc, below[arc.target]);
      return;
    }
    for_each_match(arcs, masses_[masses_.size() == 1 ? 0 : position],
                   [&](Arc arc, Wide mass) { visit(arc, mass * below[arc.target]); });
  }

  std::vector<Masses> masses_;
  std::vector<std::vector<Wide>> weights_;
};

/// Under a Markov chain a node has a weight for each value that enters it. Only the entries that
/// the chain can reach are kept, and no node is duplicated.
class EntryWeights final : public Weights {
 public:
  EntryWeights(const MarkovChain& chain, std::size_t arity)
      : start_(masses_of(chain.start)), levels_(arity) {
    for (const auto& [value, pmf] : chain.next) rows_.push_back({value, masses_of(pmf)});
  }

  void update(std::span<const Layer* const> layers, Node root, const Context& context) override {
    enter(levels_[0], {0, root});
    for (std::size_t position = 0; position + 1 < layers.size(); ++position) {
      discover(position, *layers[position], Internal::limits(context));
    }
    for (std::size_t position = layers.size(); position-- > 0;) {
      Level& level = levels_[position];
      const Layer& layer = *layers[position];
      extend(level.weights, level.entries.size(), layer, context, [&](std::size_t id) {
        const Arc entry = level.entries[id];
        Wide total;
        weigh(position, layer.out(entry.target), entry.value,
              [&](Arc, Wide weight) { total += weight; });
        return total;
      });
    }
  }

  void forget() override { levels_.assign(levels_.size(), Level()); }

  void list(std::size_t position, Arcs arcs, Value before,
            std::vector<Choice>& choices) const override {
    weigh(position, arcs, before, [&](Arc arc, Wide weight) { choices.push_back({arc, weight}); });
  }

 private:
  struct Row {
    Value value;
    Masses masses;
  };

  struct Level {
    std::vector<Arc> entries;  // A value, and the node that it enters.
    std::vector<Wide> weights;
    HashIndex index;
  };

  static void enter(Level& level, Arc arc) {
    const auto same = [&](std::uint32_t id) { return level.entries[id] == arc; };
    if (level.index.intern(digest(0, {&arc, 1}), level.entries.size(), same) ==
        level.entries.size()) {
      level.entries.push_back(arc);
    }
  }

  void discover(std::size_t position, const Layer& layer, const Limits& limits) {
    const Level& level = levels_[position];
    Ticker ticker(limits);
    for (std::size_t id = level.weights.size(); id < level.entries.size(); ++id) {
      ticker.tick();
      const Arc entry = level.entries[id];
      for_each_match(layer.out(entry.target), row(position, entry.value),
                     [&](Arc arc, Wide) { enter(levels_[position + 1], arc); });
    }
  }

  [[nodiscard]] std::span<const Mass> row(std::size_t position, Value before) const {
    if (position == 0) return start_;
    const Row* found = find_value(std::span(rows_), before);
    return found == nullptr ? std::span<const Mass>() : found->masses;
  }

  template <class Visit>
  void weigh(std::size_t position, Arcs arcs, Value before, Visit visit) const {
    if (position + 1 == levels_.size()) return for_each_match(arcs, row(position, before), visit);
    const Level& below = levels_[position + 1];
    for_each_match(arcs, row(position, before), [&](Arc arc, Wide mass) {
      const auto same = [&](std::uint32_t id) { return below.entries[id] == arc; };
      visit(arc, mass * below.weights[below.index.find(digest(0, {&arc, 1}), same)]);
    });
  }

  Masses start_;
  std::vector<Row> rows_;
  std::vector<Level> levels_;
};

}  // namespace

std::unique_ptr<Weights> make_weights(const Distribution& distribution, std::size_t arity) {
  if (const auto* chain = std::get_if<MarkovChain>(&distribution)) {
    return std::make_unique<EntryWeights>(*chain, arity);
  }
  std::vector<Masses> masses;
  if (const auto* independent = std::get_if<Independent>(&distribution)) {
    if (independent->variables.size() != 1) require_arity(independent->variables.size(), arity);
    for (const Pmf& pmf : independent->variables) masses.push_back(masses_of(pmf));
  }
  return std::make_unique<NodeWeights>(std::move(masses), arity);
}

}  // namespace oddsmith::mdd
