#include "mdd/operations/pair_index.hpp"

namespace oddsmith::mdd {
namespace {

/// As `std::popcount`, which is a library call unless the build may assume the instruction.
Node count_bits(std::uint64_t bits) {
  bits -= bits >> 1U & 0x5555555555555555ULL;
  bits = (bits & 0x3333333333333333ULL) + (bits >> 2U & 0x3333333333333333ULL);
  return ((bits + (bits >> 4U)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56U;
}

}  // namespace

PairIndex::PairIndex(const Context& context)
    : context_(context), scratch_(Internal::workers(context).count()) {}

void PairIndex::open(Node width_a, Node width_b, std::size_t arcs) {
  const std::size_t product = std::size_t{width_a} * width_b;
  const bool dense = product <= std::min(64 * arcs + 4096, std::size_t{1} << 26U);
  shape_ = {nullptr, width_a, width_b, dense};
  words_ = (std::size_t{width_a} + width_b + (dense ? product : 0)) / 64 + 1;
  for (Scratch& scratch : scratch_) scratch.bitmap.clear();
}

PairIndex::Marker PairIndex::marker(std::size_t worker) {
  LargeArray<std::uint64_t>& bitmap = scratch_[worker].bitmap;
  if (bitmap.empty()) bitmap.assign(words_, 0);
  return {bitmap.data(), shape_.width_a, shape_.width_b, shape_.dense};
}

void PairIndex::close(const Chunks& chunks, std::span<const Output> outputs,
                      std::span<const std::size_t> starts, LargeArray<Arc>& arcs,
                      LargeArray<Pair>& pairs) {
  const std::size_t slotted = rank_slots();
  const std::size_t loose = sort_loose(chunks, outputs, starts);
  allot(pairs, slotted + loose, context_);
  list_slots(pairs);
  chunks.run([&](const Chunk& chunk) {
    Arc* place = arcs.data() + starts[chunk.index];
    for (Arc arc : outputs[chunk.index].arcs) {
      if (const Node slot = arc.target; slot != none) {
        const std::uint64_t before = (std::uint64_t{1} << (slot % 64)) - 1;
        arc.target = ranks_[slot / 64] + count_bits(bitmap_[slot / 64] & before);
      }
      *place++ = arc;
    }
  });
  if (loose == 0) return;
  buckets_.for_each(context_, [&](std::size_t bucket, std::span<Loose> entries, std::size_t) {
    const Node start = slotted + bucket_starts_[bucket];
    std::ranges::copy(found_[bucket].pairs, pairs.begin() + start);
    for (const Loose& entry : entries) arcs[entry.arc].target = start + entry.pair.b;
  });
}

/// Joins the workers' bitmaps, and returns the number of marks.
std::size_t PairIndex::rank_slots() {
  allot(bitmap_, words_, context_);
  allot(ranks_, words_, context_);
  const Chunks chunks(words_, words_, context_);
  std::vector<std::size_t> starts(chunks.count());
  chunks.run([&](const Chunk& chunk) {
    Node marks = 0;
    for (std::size_t word = chunk.begin; word < chunk.end; ++word) {
      std::uint64_t bits = 0;
      for (const Scratch& scratch : scratch_)
        bits |= scratch.bitmap.empty() ? 0 : scratch.bitmap[word];
      bitmap_[word] = bits;
      ranks_[word] = std::exchange(marks, marks + count_bits(bits));
    }
    starts[chunk.index] = marks;
  });
  const std::size_t total = accumulate_starts(starts);
  chunks.run([&](const Chunk& chunk) {
    for (std::size_t word = chunk.begin; word < chunk.end; ++word)
      ranks_[word] += starts[chunk.index];
  });
  return total;
}

void PairIndex::list_slots(LargeArray<Pair>& pairs) const {
  const Node width_a = shape_.width_a;
  const Node width_b = shape_.width_b;
  const auto pair_in = [=](Node slot) -> Pair {
    if (slot < width_a) return {slot, none};
    if (slot < width_a + width_b) return {none, slot - width_a};
    return {(slot - width_a - width_b) / width_b, (slot - width_a - width_b) % width_b};
  };
  Chunks(words_, words_ + pairs.size(), context_).run([&](const Chunk& chunk) {
    Pair* place = pairs.data() + ranks_[chunk.begin];
    for (std::size_t word = chunk.begin; word < chunk.end; ++word) {
      for (std::uint64_t bits = bitmap_[word]; bits != 0; bits &= bits - 1) {
        *place++ = pair_in(64 * word + std::countr_zero(bits));
      }
    }
  });
}

/// Returns the number of distinct loose pairs.
std::size_t PairIndex::sort_loose(const Chunks& chunks, std::span<const Output> outputs,
                                  std::span<const std::size_t> starts) {
  std::size_t total = 0;
  for (const Output& output : outputs) total += output.loose.size();
  if (total == 0) return 0;
  const unsigned node_bits = std::bit_width(shape_.width_a);
  shift_ = node_bits - std::min(node_bits, Buckets<Loose>::bits_for(total) + 1);
  const std::size_t count = (shape_.width_a >> shift_) + 1;
  buckets_.fill(chunks, count, context_, [&](const Chunk& chunk, auto put) {
    const auto start = static_cast<std::uint32_t>(starts[chunk.index]);
    for (const Loose& entry : outputs[chunk.index].loose) {
      put(entry.pair.a >> shift_, {entry.pair, start + entry.arc});
    }
  });
  if (found_.size() < count) found_.resize(count);
  bucket_starts_.resize(count);
  buckets_.for_each(context_,
                    [&](std::size_t bucket, std::span<Loose> entries, std::size_t worker) {
                      number_bucket(bucket, entries, scratch_[worker]);
                      bucket_starts_[bucket] = found_[bucket].pairs.size();
                    });
  return accumulate_starts(bucket_starts_);
}

/// Lists a bucket's pairs, and replaces each entry's second node by its place in that list.
void PairIndex::number_bucket(std::size_t bucket, std::span<Loose> entries, Scratch& scratch) {
  const std::size_t range = std::size_t{1} << shift_;
  if (entries.size() < range / 32) {
    std::ranges::sort(entries, {}, [](const Loose& entry) { return entry.pair.a; });
  } else {
    std::vector<std::uint32_t>& places = scratch.places;
    places.assign(range + 1, 0);
    allot(scratch.sorted, entries.size(), context_);
    std::ranges::copy(entries, scratch.sorted.begin());
    for (const Loose& entry : entries) ++places[(entry.pair.a & (range - 1)) + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    for (const Loose& entry : scratch.sorted) entries[places[entry.pair.a & (range - 1)]++] = entry;
  }
  LargeArray<Pair>& found = found_[bucket].pairs;
  found.clear();
  for (std::size_t begin = 0, end = 0; begin < entries.size(); begin = end) {
    while (end < entries.size() && entries[end].pair.a == entries[begin].pair.a) ++end;
    number_run(entries.subspan(begin, end - begin), found, scratch);
  }
}

void PairIndex::number_run(std::span<Loose> run, LargeArray<Pair>& found, Scratch& scratch) const {
  if (run.size() == 1) {
    found.push_back(run[0].pair);
    run[0].pair.b = found.size() - 1;
    return;
  }
  std::vector<Node>& ids = scratch.ids;
  if (ids.size() < shape_.width_b) ids.resize(shape_.width_b, none);
  scratch.seconds.clear();
  for (const Loose& entry : run) {
    if (std::exchange(ids[entry.pair.b], 0) == none) scratch.seconds.push_back(entry.pair.b);
  }
  std::ranges::sort(scratch.seconds);
  for (const Node b : scratch.seconds) {
    ids[b] = found.size();
    found.push_back({run[0].pair.a, b});
  }
  for (Loose& entry : run) entry.pair.b = ids[entry.pair.b];
  for (const Node b : scratch.seconds) ids[b] = none;
}

}  // namespace oddsmith::mdd
