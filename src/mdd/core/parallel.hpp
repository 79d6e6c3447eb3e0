#pragma once

#include <bit>
#include <numeric>

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

/// One of the even parts of a range.
struct Chunk {
  std::size_t index;
  std::size_t begin;
  std::size_t end;
  std::size_t worker;
};

/// Splits a loop between the threads. No result may depend on the split, as it varies with them.
class Chunks {
 public:
  /// `work` is about the number of arcs that the loop reads; small loops stay in one piece.
  Chunks(std::size_t items, std::size_t work, const Context& context)
      : items_(items),
        limits_(Internal::limits(context)),
        workers_(Internal::workers(context)),
        count_(std::max<std::size_t>(1, std::min({items, work / grain, 32 * workers_.count()}))) {}

  [[nodiscard]] std::size_t count() const { return count_; }

  template <class Task>
  void run(Task task) const {
    const auto run_one = [&](std::size_t index, std::size_t worker) {
      limits_.check();
      task(Chunk{index, items_ * index / count_, items_ * (index + 1) / count_, worker});
    };
    if (count_ == 1) return run_one(0, 0);
    workers_.for_each(count_, run_one);
  }

 private:
  static constexpr std::size_t grain = 4096;

  std::size_t items_;
  const Limits& limits_;
  Workers& workers_;
  std::size_t count_;
};

/// Replaces each count by the sum of those before it, and returns the total.
inline std::size_t accumulate_starts(std::vector<std::size_t>& counts) {
  std::size_t total = 0;
  for (std::size_t& count : counts) total += std::exchange(count, total);
  return total;
}

/// A stable parallel counting sort, into buckets that fit a core's cache and need no locks.
template <class Entry>
class Buckets {
 public:
  /// How many buckets suit so many entries, as a power of two.
  [[nodiscard]] static unsigned bits_for(std::size_t entries) {
    return std::min<unsigned>(10, std::bit_width(entries >> 12U));
  }

  /// `list(chunk, put)` is called twice a chunk, and calls `put(bucket, entry)` alike both times.
  template <class List>
  void fill(const Chunks& chunks, std::size_t buckets, const Context& context, List list) {
    places_.assign(chunks.count() * buckets, 0);
    chunks.run([&](const Chunk& chunk) {
      std::uint32_t* counts = &places_[chunk.index * buckets];
      list(chunk, [counts](std::size_t bucket, const Entry&) { ++counts[bucket]; });
    });
    starts_.assign(1, 0);
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
      std::uint32_t total = starts_.back();
      for (std::size_t at = bucket; at < places_.size(); at += buckets) {
        total += std::exchange(places_[at], total);
      }
      starts_.push_back(total);
    }
    allot(entries_, starts_.back(), context);
    chunks.run([&](const Chunk& chunk) {
      std::uint32_t* places = &places_[chunk.index * buckets];
      list(chunk, [places, entries = entries_.data()](std::size_t bucket, const Entry& entry) {
        entries[places[bucket]++] = entry;
      });
    });
  }

  /// Calls `task(bucket, its entries, worker)` for each bucket.
  template <class Task>
  void for_each(const Context& context, Task task) {
    Chunks(starts_.size() - 1, entries_.size(), context).run([&](const Chunk& chunk) {
      for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
        task(at, std::span(entries_).subspan(starts_[at], starts_[at + 1] - starts_[at]),
             chunk.worker);
      }
    });
  }

 private:
  LargeArray<Entry> entries_;
  std::vector<std::uint32_t> places_;  // By chunk, then bucket.
  std::vector<std::uint32_t> starts_;
};

}  // namespace oddsmith::mdd
