// A layer is a relation on three sides. When some lose members, it either deletes, looking for a
// new support for each member that shared an arc with a lost one, or resets, marking what the
// survivors of one side still reach. It takes whichever reads fewer arcs.
#include "mdd_cp/live_graph.hpp"

namespace oddsmith::mdd_cp {
namespace {

/// One side of the layer that is being revised.
struct Members {
  const Index* index;
  const Word* live;
  const Word* lost;  ///< Since the last revision. Meaningless if `lost_count` is 0.
  Word* kept;        ///< The outcome.
  std::uint32_t words;
  std::uint32_t count;
  std::uint32_t lost_count;
};
using Trio = std::array<Members, 3>;

constexpr std::array<int, 3> next_side = {1, 2, 0};
constexpr std::array<int, 3> last_side = {2, 0, 1};

/// A set that is read and marked; in registers, if it has one word.
template <bool one_word>
class Marker {
 public:
  explicit Marker(const Members& side) : live_(side.live), kept_(side.kept), word_(side.live[0]) {
    if (!one_word) std::fill_n(kept_, side.words, 0);
  }
  [[nodiscard]] Word has(std::uint32_t at) const {
    return one_word ? word_ >> at & 1U : bit(live_, at);
  }
  void mark(std::uint32_t at, Word on) {
    add_bit(one_word ? &marks_ : kept_, one_word ? at % 64 : at, on);
  }
  void finish() {
    if (one_word) kept_[0] = marks_;
  }

 private:
  const Word* live_;
  Word* kept_;
  Word word_;
  Word marks_ = 0;
};

template <bool short_next, bool short_last>
void reset_with(const Members& from, const Members& next_members, const Members& last_members) {
  Marker<short_next> next(next_members);
  Marker<short_last> last(last_members);
  const std::uint32_t* first = from.index->first.data();
  const Index::Ends* arcs = from.index->arcs.data();
  for (std::uint32_t word = 0; word < from.words; ++word) {
    Word kept = 0;
    for (Word rest = from.live[word]; rest != 0; rest &= rest - 1) {
      const int place = std::countr_zero(rest);
      const std::uint32_t member = 64 * word + place;
      Word supported = 0;
      for (const Index::Ends arc : std::span(arcs + first[member], arcs + first[member + 1])) {
        const Word alive = next.has(arc.next) & last.has(arc.last);
        next.mark(arc.next, alive);
        last.mark(arc.last, alive);
        supported |= alive;
      }
      kept |= supported << place;
    }
    from.kept[word] = kept;
  }
  next.finish();
  last.finish();
}

void reset(const Trio& sides, int side) {
  const Members& next = sides[next_side[side]];
  const Members& last = sides[last_side[side]];
  if (next.words == 1) {
    (last.words == 1 ? reset_with<true, true> : reset_with<true, false>)(sides[side], next, last);
  } else {
    (last.words == 1 ? reset_with<false, true> : reset_with<false, false>)(sides[side], next, last);
  }
}

/// Marks in `kept` the members that shared an arc with a lost one.
void find_suspects(const Trio& sides) {
  for (const Members& side : sides) std::fill_n(side.kept, side.words, 0);
  for (int side = 0; side < 3; ++side) {
    if (sides[side].lost_count == 0) continue;
    Word* next = sides[next_side[side]].kept;
    Word* last = sides[last_side[side]].kept;
    for_each_bit(sides[side].lost, sides[side].words, [&](std::uint32_t member) {
      for (const Index::Ends arc : sides[side].index->of(member)) {
        add_bit(next, arc.next);
        add_bit(last, arc.last);
      }
    });
  }
}

/// Keeps all of a side but those `suspects` that have no arc left. They may be its own `kept`.
void seek_supports(const Trio& sides, int side, const Word* suspects) {
  const Members& own = sides[side];
  const Word* next = sides[next_side[side]].live;
  const Word* last = sides[last_side[side]].live;
  for (std::uint32_t word = 0; word < own.words; ++word) {
    Word kept = own.live[word];
    for (Word rest = kept & suspects[word]; rest != 0; rest &= rest - 1) {
      const int place = std::countr_zero(rest);
      const std::span<const Index::Ends> arcs = own.index->of(64 * word + place);
      auto arc = arcs.begin();
      while (arc != arcs.end() && (bit(next, arc->next) & bit(last, arc->last)) == 0) ++arc;
      if (arc == arcs.end()) kept ^= Word{1} << place;
    }
    own.kept[word] = kept;
  }
}

/// A side's own losses take no support from its other members.
bool is_at_risk(const Trio& sides, int side) {
  return sides[next_side[side]].lost_count + sides[last_side[side]].lost_count > 0;
}

/// Deletes, unless that would seem to read more than `budget` arcs. Returns whether it did.
bool delete_within(const Trio& sides, float budget) {
  constexpr float visit = 6;  // Starting on a member costs about as much as this many arcs.
  std::array<float, 3> thinning{};
  float collecting = 0;
  for (int side = 0; side < 3; ++side) {
    const Members& own = sides[side];
    thinning[side] = static_cast<float>(own.index->size()) / static_cast<float>(own.count);
    collecting += static_cast<float>(own.lost_count) * (own.index->degree + visit);
  }
  float seeking_all = 0;
  float seeking_suspects = collecting;
  for (int side = 0; side < 3; ++side) {
    if (!is_at_risk(sides, side)) continue;
    const auto count = static_cast<float>(sides[side].count);
    const float each = visit + std::min(sides[side].index->degree,
                                        thinning[next_side[side]] * thinning[last_side[side]]);
    seeking_all += count * each;
    seeking_suspects += std::min(count, collecting / thinning[side]) * each;
  }
  if (std::min(seeking_all, seeking_suspects) >= budget) return false;
  const bool collects = seeking_suspects < seeking_all;
  if (collects) find_suspects(sides);
  for (int side = 0; side < 3; ++side) {
    const Members& own = sides[side];
    if (is_at_risk(sides, side)) {
      seek_supports(sides, side, collects ? own.kept : own.live);
    } else {
      std::copy_n(own.live, own.words, own.kept);
    }
  }
  return true;
}

void find_survivors(const Trio& sides) {
  constexpr float too_few_to_ponder = 48;
  int cheapest = 0;
  float least = std::numeric_limits<float>::infinity();
  for (int side = 0; side < 3; ++side) {
    const float reads = static_cast<float>(sides[side].count) * (sides[side].index->degree + 2);
    if (reads < least) cheapest = side;
    least = std::min(least, reads);
  }
  if (least < too_few_to_ponder || !delete_within(sides, least)) reset(sides, cheapest);
}

}  // namespace

struct LiveGraph::Scratch {
  /// By layer and side: how many members it has lost since its last revision. All 0 between rounds.
  std::vector<std::array<std::uint32_t, 3>> pending;
  std::vector<Word> lost;  // Those members, placed as the sets are: once more for the targets.
  std::vector<Word> sets;  // Four of the largest size.
  std::size_t set_words = 0;
  std::vector<std::uint32_t> narrowed;

  Word* losses(const Graph& graph, std::size_t layer, int side) {
    return lost.data() + graph.offsets[2 * layer + side] +
           (side == target ? graph.offsets.back() : 0);
  }
  Word* set(std::size_t which) { return sets.data() + which * set_words; }
};

LiveGraph::Scratch& LiveGraph::scratch() {
  thread_local Scratch own;
  return own;
}

void LiveGraph::start(const Graph& graph, Word* bits, std::uint32_t* counts) {
  std::fill_n(bits, graph.offsets.back(), 0);
  for (std::size_t set = 0; set <= 2 * graph.arity; ++set) {
    counts[set] = graph.size(set);
    add_range(bits + graph.offsets[set], 0, counts[set]);
  }
}

LiveGraph::LiveGraph(const Graph& graph, Word* bits, std::uint32_t* counts)
    : graph_(graph), bits_(bits), counts_(counts), scratch_(scratch()), first_(graph.arity) {
  scratch_.set_words = words_for(graph.widest);
  with_room(scratch_.pending, graph.arity);
  with_room(scratch_.lost, 2 * std::size_t{graph.offsets.back()});
  with_room(scratch_.sets, 4 * scratch_.set_words);
  scratch_.narrowed.clear();
}

LiveGraph::~LiveGraph() {
  for (std::ptrdiff_t layer = first_; layer <= last_; ++layer) scratch_.pending[layer] = {};
}

Word* LiveGraph::blank(std::size_t set) {
  std::fill_n(scratch_.set(0), graph_.words(set), 0);
  return scratch_.set(0);
}

const std::vector<std::uint32_t>& LiveGraph::narrowed() const { return scratch_.narrowed; }

inline void LiveGraph::tell(std::ptrdiff_t layer, Side side, const Word* gone,
                            std::uint32_t count) {
  Word* lost = scratch_.losses(graph_, layer, side);
  std::uint32_t& pending = scratch_.pending[layer][side];
  const Word earlier = pending == 0 ? 0 : ~Word{0};
  const std::uint32_t words = graph_.words(2 * layer + side);
  for (std::uint32_t word = 0; word < words; ++word)
    lost[word] = (lost[word] & earlier) | gone[word];
  pending += count;
  first_ = std::min(first_, layer);
  last_ = std::max(last_, layer);
}

void LiveGraph::narrow(std::size_t set, const Word* kept, std::ptrdiff_t revised) {
  Word* live = bits_ + graph_.offsets[set];
  Word* gone = scratch_.set(3);
  std::uint32_t count = 0;
  const std::uint32_t words = graph_.words(set);
  for (std::uint32_t word = 0; word < words; ++word) {
    gone[word] = live[word] & ~kept[word];
    if (gone[word] == 0) continue;
    live[word] ^= gone[word];
    count += std::popcount(gone[word]);
  }
  if (count == 0) return;
  counts_[set] -= count;
  changed_ = true;
  const auto layer = static_cast<std::ptrdiff_t>(set / 2);
  if (set % 2 == 1) {
    if (layer == revised) return scratch_.narrowed.push_back(layer);
    return tell(layer, label, gone, count);
  }
  if (layer != revised && set < 2 * graph_.arity) tell(layer, source, gone, count);
  if (layer - 1 != revised && set > 0) tell(layer - 1, target, gone, count);
}

bool LiveGraph::revise(std::ptrdiff_t layer) {
  Trio sides;
  for (int side = 0; side < 3; ++side) {
    const std::size_t set = 2 * layer + side;
    if (counts_[set] == 0) return false;
    sides[side] = {&graph_.layers[layer]->by[side],
                   members(set),
                   scratch_.losses(graph_, layer, side),
                   scratch_.set(side),
                   graph_.words(set),
                   counts_[set],
                   std::exchange(scratch_.pending[layer][side], 0)};
  }
  find_survivors(sides);
  for (int side = 0; side < 3; ++side) {
    const Members& own = sides[side];
    if (own.words > 1 || own.kept[0] != own.live[0]) narrow(2 * layer + side, own.kept, layer);
  }
  return counts_[2 * layer] > 0;
}

// On the way up only targets are lost, which takes no arc from another target: two sweeps suffice.
bool LiveGraph::settle() {
  const auto settles = [&](std::ptrdiff_t layer) {
    const auto& pending = scratch_.pending[layer];
    return (pending[source] | pending[label] | pending[target]) == 0 || revise(layer);
  };
  for (std::ptrdiff_t layer = first_; layer <= last_; ++layer) {
    if (!settles(layer)) return false;
  }
  for (std::ptrdiff_t layer = last_; layer >= first_; --layer) {
    if (!settles(layer)) return false;
  }
  first_ = static_cast<std::ptrdiff_t>(graph_.arity);
  last_ = -1;
  return true;
}

}  // namespace oddsmith::mdd_cp
