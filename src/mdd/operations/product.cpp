// The graph-based apply: breadth first, one layer of pairs at a time, deciding at each arc rather
// than at the terminals. Its arrays are read in order, and it needs no table of earlier results.
#include "mdd/operations/product.hpp"

#include <map>

#include "mdd/core/layer.hpp"
#include "mdd/core/memo.hpp"
#include "mdd/operations/pair_index.hpp"

namespace oddsmith::mdd {
namespace {

/// Writes the arcs of one chunk of pairs.
class Expander {
 public:
  Expander(Operation operation, PairIndex::Marker marker, PairIndex::Output& output,
           const Limits& limits)
      : keeps_a_(keeps(operation, true, false)),
        keeps_b_(keeps(operation, false, true)),
        marker_(marker),
        output_(output),
        limits_(limits) {
    output.loose.clear();
    output.arcs.resize(output.arcs.capacity());
  }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  void finish() { output_.arcs.resize(size_); }

  void expand(Arcs a, Arcs b) {
    make_room(a.size() + b.size());
    // Searching beats merging where the arcs of the far wider node count only if they match.
    if (b.empty() || (!keeps_b_ && b.size() > 8 * a.size())) {
      for (const Arc arc : a) emit_if_kept(arc.value, {arc.target, follow(b, arc.value)});
    } else if (a.empty() || (!keeps_a_ && a.size() > 8 * b.size())) {
      for (const Arc arc : b) emit_if_kept(arc.value, {follow(a, arc.value), arc.target});
    } else {
      merge(a, b);
    }
  }

  /// Pairs every two arcs with the same value.
  void intersect_forks(Arcs a, Arcs b) {
    for (const Arc arc : a) {
      const Arcs matches = arcs_with(b, arc.value);
      make_room(matches.size());
      for (const Arc match : matches) emit(arc.value, {arc.target, match.target});
    }
  }

 private:
  struct Step {
    Value value;
    Pair pair;
  };

  [[nodiscard]] bool is_kept(Pair pair) const {
    const auto bit = [](bool truth) { return static_cast<unsigned>(truth); };
    return ((bit(pair.a != none) | bit(keeps_b_)) & (bit(pair.b != none) | bit(keeps_a_))) != 0;
  }

  void merge(Arcs a, Arcs b) {
    if (steps_.size() < a.size() + b.size()) steps_.resize(a.size() + b.size());
    Step* end = steps_.data();
    merge_arcs(a, b, [&](Value value, Node x, Node y) {
      *end = {value, {x, y}};
      end += static_cast<int>(is_kept({x, y}));
    });
    for (const Step* step = steps_.data(); step != end; ++step) emit(step->value, step->pair);
  }

  void emit_if_kept(Value value, Pair pair) {
    if (is_kept(pair)) emit(value, pair);
  }

  void emit(Value value, Pair pair) {
    const Node slot = marker_.mark(pair);
    if (slot == none) output_.loose.push_back({pair, size_});
    output_.arcs[size_++] = {value, slot};
  }

  void make_room(std::size_t more) {
    unpolled_ += more + 1;
    if (unpolled_ > 1U << 20U) {
      limits_.check();
      unpolled_ = 0;
    }
    if (size_ + more <= output_.arcs.size()) return;
    require_layer_size(size_ + more);
    limits_.reserve((size_ + more) * sizeof(Arc));
    output_.arcs.resize(2 * (size_ + more));
  }

  bool keeps_a_;
  bool keeps_b_;
  PairIndex::Marker marker_;
  PairIndex::Output& output_;
  const Limits& limits_;
  LargeArray<Step> steps_;
  std::uint32_t size_ = 0;
  std::size_t unpolled_ = 0;
};

class Multiplier {
 public:
  Multiplier(Operation operation, const Mdd& a, const Mdd& b, const Context& context)
      : operation_(operation), a_(a), b_(b), context_(context), index_(context) {}

  /// `pairs` holds the roots, and ends as the pairs of terminals.
  Draft run(LargeArray<Pair>& pairs) && {
    std::map<StepMemo<Pair>::Inputs, std::size_t> uses;
    for (std::size_t position = 0; position < a_.arity(); ++position) ++uses[inputs(position)];
    StepMemo<Pair> memo;
    Draft draft;
    for (std::size_t position = 0; position < a_.arity(); ++position) {
      const auto make = [&] { return step(position, pairs); };
      draft.push_back(uses[inputs(position)] > 1 ? memo.take(inputs(position), pairs, make)
                                                 : make());
    }
    return draft;
  }

 private:
  [[nodiscard]] StepMemo<Pair>::Inputs inputs(std::size_t position) const {
    return {Internal::layers(a_)[position], Internal::layers(b_)[position]};
  }

  /// The layer of `pairs`, which become the pairs that it leads to.
  std::shared_ptr<Layer> step(std::size_t position, LargeArray<Pair>& pairs) {
    const Layer& a = layer_of(a_, position);
    const Layer& b = layer_of(b_, position);
    const auto degree = [](const Layer& layer) { return layer.arcs.size() / (layer.nodes() + 1); };
    const std::size_t work = pairs.size() * (degree(a) + degree(b) + 1);
    const Chunks chunks(pairs.size(), work, context_);
    if (outputs_.size() < chunks.count()) outputs_.resize(chunks.count());
    index_.open(nodes_below(a_, position), nodes_below(b_, position), work);

    auto layer = std::make_shared<Layer>();
    layer->deterministic = a.deterministic && b.deterministic;
    allot(layer->first, pairs.size() + 1, context_);
    std::vector<std::size_t> starts(chunks.count());
    chunks.run(
        [&](const Chunk& chunk) { starts[chunk.index] = expand(chunk, a, b, pairs, *layer); });
    const std::size_t arcs = accumulate_starts(starts);
    require_layer_size(arcs);
    chunks.run([&](const Chunk& chunk) {
      for (std::size_t at = chunk.begin; at < chunk.end; ++at)
        layer->first[at] += starts[chunk.index];
    });
    layer->first.back() = arcs;
    allot(layer->arcs, arcs, context_);
    index_.close(chunks, std::span(outputs_).first(chunks.count()), starts, layer->arcs, pairs);
    return layer;
  }

  /// Notes where each node's arcs begin within the chunk, and returns their number.
  std::size_t expand(const Chunk& chunk, const Layer& a, const Layer& b,
                     const LargeArray<Pair>& pairs, Layer& layer) {
    Expander expander(operation_, index_.marker(chunk.worker), outputs_[chunk.index],
                      Internal::limits(context_));
    for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
      // The pairs are in the order of their first nodes, so the second ones are all over memory.
      if (at + 16 < chunk.end && pairs[at + 16].b != none) {
        __builtin_prefetch(&b.first[pairs[at + 16].b]);
        __builtin_prefetch(b.out(pairs[at + 8].b).data());
      }
      layer.first[at] = expander.size();
      if (layer.deterministic) {
        expander.expand(a.out(pairs[at].a), b.out(pairs[at].b));
      } else {
        expander.intersect_forks(a.out(pairs[at].a), b.out(pairs[at].b));
      }
    }
    expander.finish();
    return expander.size();
  }

  Operation operation_;
  const Mdd& a_;
  const Mdd& b_;
  const Context& context_;
  PairIndex index_;
  std::vector<PairIndex::Output> outputs_;
};

}  // namespace

Mdd product(Operation operation, const Mdd& a, const Mdd& b, const Context& context) {
  require_arity(b.arity(), a.arity());
  if (a.empty()) return keeps(operation, false, true) ? b : a;
  if (b.empty()) return keeps(operation, true, false) ? a : b;
  LargeArray<Pair> pairs = {{0, 0}};
  Draft draft = Multiplier(operation, a, b, context).run(pairs);
  NodeMap terminal;
  for (const Pair pair : pairs) {
    terminal.push_back(keeps(operation, pair.a != none, pair.b != none) ? 0 : none);
  }
  return reduce(std::move(draft), std::move(terminal), context);
}

}  // namespace oddsmith::mdd
