// pReduce: the nodes of a layer start as one pack, and a pack is split at the first arc where its
// nodes differ, until each node is alone or has no arcs left. No arc is compared twice.
#include "mdd/core/layer.hpp"

#include <atomic>

#include "mdd/core/memo.hpp"
#include "mdd/core/parallel.hpp"

namespace oddsmith::mdd {
namespace {

/// The first split reads this many arcs at once, which lie in one or two cache lines anyway.
constexpr std::size_t opening_arcs = 4;

struct Opening {
  std::uint32_t digest;
  Node node;
};

/// What the nodes of a pack have in common: they left pack `parent` at `position`, by `arc`.
struct Pack {
  std::uint32_t parent;
  std::uint32_t position;
  Arc arc;

  friend bool operator==(const Pack&, const Pack&) = default;
};

struct Member {
  Pack pack;
  Node node;
};

struct alignas(64) Scratch {
  std::vector<std::array<Node, 2>> matches;  // A node, and the leader of its pack.
  std::vector<Member> members;
  std::vector<Member> remaining;
  std::vector<std::uint32_t> slots;
};

class Reducer {
 public:
  explicit Reducer(const Context& context)
      : context_(context), scratch_(Internal::workers(context).count()) {}

  /// `map` comes in for the layer below, and goes out for this one. `layer` is overwritten.
  std::shared_ptr<Layer> reduce(std::shared_ptr<Layer> layer, NodeMap& map) {
    layer_ = layer.get();
    const Chunks chunks(layer->nodes(), layer->arcs.size(), context_);
    prepare(chunks, map);
    find_leaders(chunks);
    return keep_leaders(chunks, std::move(layer), map);
  }

 private:
  [[nodiscard]] Arcs out(Node node) const {
    return {layer_->arcs.data() + layer_->first[node], degrees_[node]};
  }

  void prepare(const Chunks& chunks, const NodeMap& map) {
    for (auto* array : {&degrees_, &digests_, &leaders_}) allot(*array, layer_->nodes(), context_);
    std::atomic<bool> forked = false;
    chunks.run([&](const Chunk& chunk) {
      for (Node node = chunk.begin; node < chunk.end; ++node) {
        Arc* begin = layer_->arcs.data() + layer_->first[node];
        Arc* end = layer_->arcs.data() + layer_->first[node + 1];
        if (!map.empty()) end = retarget(begin, end, map.data());
        if (!layer_->deterministic && has_fork(begin, end)) {
          std::sort(begin, end);
          end = std::unique(begin, end);
          if (has_fork(begin, end)) forked.store(true, std::memory_order_relaxed);
        }
        const std::size_t degree = end - begin;
        degrees_[node] = degree;
        digests_[node] = digest(mix(0, degree), {begin, std::min(degree, opening_arcs)}) >> 32U;
        leaders_[node] = degree == 0 ? none : node;
      }
    });
    layer_->deterministic = !forked;
  }

  static Arc* retarget(Arc* begin, const Arc* end, const Node* map) {
    Arc* kept = begin;
    for (const Arc* arc = begin; arc != end; ++arc) {
      const Arc moved = {arc->value, map[arc->target]};
      *kept = moved;
      kept += static_cast<int>(moved.target != none);
    }
    return kept;
  }

  static bool has_fork(const Arc* begin, const Arc* end) {
    return std::adjacent_find(begin, end, [](Arc a, Arc b) { return a.value == b.value; }) != end;
  }

  /// A node's leader is the first node with the same arcs.
  void find_leaders(const Chunks& chunks) {
    if (layer_->nodes() <= 1) return;
    const unsigned bits = Buckets<Opening>::bits_for(layer_->nodes());
    buckets_.fill(chunks, std::size_t{1} << bits, context_, [&](const Chunk& chunk, auto put) {
      for (Node node = chunk.begin; node < chunk.end; ++node) {
        const std::uint64_t opening = digests_[node];
        if (degrees_[node] != 0) put(opening << bits >> 32U, {digests_[node], node});
      }
    });
    buckets_.for_each(context_, [&](std::size_t, std::span<Opening> bucket, std::size_t worker) {
      Scratch& scratch = scratch_[worker];
      split_by_opening(bucket, scratch);
      while (scratch.remaining.size() > 1) {
        Internal::limits(context_).check();
        split_remaining(scratch);
      }
    });
  }

  static std::size_t clear_slots(Scratch& scratch, std::size_t entries) {
    scratch.slots.assign(std::bit_ceil(4 * entries + 1), none);
    scratch.remaining.clear();
    return scratch.slots.size() - 1;
  }

  void split_by_opening(std::span<const Opening> bucket, Scratch& scratch) {
    const std::size_t mask = clear_slots(scratch, bucket.size());
    std::uint32_t* slots = scratch.slots.data();
    auto& matches = scratch.matches;
    matches.clear();
    for (std::uint32_t at = 0; at < bucket.size(); ++at) {
      const Opening opening = bucket[at];
      std::size_t slot = opening.digest & mask;
      while (slots[slot] != none && bucket[slots[slot]].digest != opening.digest) {
        slot = (slot + 1) & mask;
      }
      if (slots[slot] == none) {
        slots[slot] = at;
      } else {
        matches.push_back({opening.node, bucket[slots[slot]].node});
      }
    }
    // A bucket's nodes lie far apart, so they are fetched well ahead: first where, then what.
    for (std::size_t at = 0; at < matches.size(); ++at) {
      if (at + 16 < matches.size()) {
        for (const Node node : matches[at + 16]) {
          __builtin_prefetch(&layer_->first[node]);
          __builtin_prefetch(&degrees_[node]);
        }
        for (const Node node : matches[at + 8]) __builtin_prefetch(out(node).data());
        __builtin_prefetch(&leaders_[matches[at + 8][0]], 1);
      }
      compare(matches[at][0], matches[at][1], 0, scratch);
    }
  }

  void split_remaining(Scratch& scratch) {
    std::vector<Member>& members = scratch.members;
    members.swap(scratch.remaining);
    const std::size_t mask = clear_slots(scratch, members.size());
    for (std::uint32_t at = 0; at < members.size(); ++at) {
      const Pack& pack = members[at].pack;
      std::size_t slot = digest(mix(mix(0, pack.parent), pack.position), {&pack.arc, 1}) & mask;
      while (scratch.slots[slot] != none && members[scratch.slots[slot]].pack != pack) {
        slot = (slot + 1) & mask;
      }
      if (const std::uint32_t head = scratch.slots[slot]; head != none) {
        compare(members[at].node, members[head].node, pack.position, scratch);
      } else {
        scratch.slots[slot] = at;
      }
    }
  }

  /// Merges `node` with its pack's `leader`, or sends it on to the pack of its first difference.
  void compare(Node node, Node leader, std::uint32_t position, Scratch& scratch) {
    const Arcs own = out(node);
    const Arcs led = out(leader);
    const std::size_t common = std::min(own.size(), led.size());
    while (position < common && bits_of(own[position]) == bits_of(led[position])) ++position;
    if (position == own.size() && position == led.size()) {
      leaders_[node] = leader;
      return;
    }
    const Arc differing = position < own.size() ? own[position] : Arc{0, none};
    scratch.remaining.push_back({{leader, position, differing}, node});
  }

  std::shared_ptr<Layer> keep_leaders(const Chunks& chunks, std::shared_ptr<Layer> layer,
                                      NodeMap& map) {
    std::vector<std::size_t> node_starts(chunks.count());
    std::vector<std::size_t> arc_starts(chunks.count());
    chunks.run([&](const Chunk& chunk) {
      std::size_t nodes = 0;
      std::size_t arcs = 0;
      for (Node node = chunk.begin; node < chunk.end; ++node) {
        const auto leads = static_cast<std::uint32_t>(leaders_[node] == node);
        nodes += leads;
        arcs += leads * degrees_[node];
      }
      node_starts[chunk.index] = nodes;
      arc_starts[chunk.index] = arcs;
    });
    const std::size_t nodes = accumulate_starts(node_starts);
    const std::size_t arcs = accumulate_starts(arc_starts);
    if (nodes + 1 == layer->first.capacity() && arcs == layer->arcs.capacity()) {
      map.clear();
      return layer;
    }
    auto kept = std::make_shared<Layer>();
    kept->deterministic = layer->deterministic;
    allot(kept->first, nodes + 1, context_);
    allot(kept->arcs, arcs, context_);
    allot(map, layer->nodes(), context_);
    kept->first[nodes] = arcs;
    chunks.run([&](const Chunk& chunk) {
      copy_leaders(chunk, node_starts[chunk.index], arc_starts[chunk.index], *kept, map);
    });
    chunks.run([&](const Chunk& chunk) {
      for (Node node = chunk.begin; node < chunk.end; ++node) {
        const Node leader = leaders_[node];
        if (leader != node) map[node] = leader == none ? none : map[leader];
      }
    });
    return kept;
  }

  void copy_leaders(const Chunk& chunk, Node id, std::uint32_t place, Layer& kept,
                    NodeMap& map) const {
    for (Node node = chunk.begin; node < chunk.end; ++node) {
      if (leaders_[node] != node) continue;
      kept.first[id] = place;
      map[node] = id++;
      for (const Arc arc : out(node)) kept.arcs[place++] = arc;
    }
  }

  const Context& context_;
  Layer* layer_ = nullptr;
  LargeArray<std::uint32_t> degrees_;  // Of the arcs that are left, at the start of each node's.
  LargeArray<std::uint32_t> digests_;
  LargeArray<Node> leaders_;
  Buckets<Opening> buckets_;
  std::vector<Scratch> scratch_;
};

}  // namespace

Mdd reduce(Draft draft, NodeMap terminal, const Context& context) {
  Reducer reducer(context);
  StepMemo<Node> memo;
  NodeMap map = std::move(terminal);
  Layers layers(draft.size());
  for (std::size_t position = draft.size(); position-- > 0;) {
    std::shared_ptr<Layer> layer = std::move(draft[position]);
    if (layer.use_count() == 1) {
      layers[position] = reducer.reduce(std::move(layer), map);
    } else {
      layers[position] = memo.take({layer}, map, [&] {
        Internal::limits(context).reserve(layer->arcs.size() * sizeof(Arc));
        return reducer.reduce(std::make_shared<Layer>(*layer), map);
      });
    }
    if (layers[position]->nodes() == 0) return Mdd(draft.size());
  }
  return Internal::adopt(std::move(layers));
}

}  // namespace oddsmith::mdd
