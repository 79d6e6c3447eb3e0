#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace oddsmith::cp {

/// A priority queue of nodes, as a bit for each. It relies on work moving one way through the
/// diagram: while it is drained, only nodes that lie ahead may be added.
class NodeQueue {
 public:
  explicit NodeQueue(std::size_t nodes) : words_((nodes + 63) / 64), first_(words_.size()) {}

  void add(std::uint32_t node) {
    const std::size_t word = node / 64;
    words_[word] |= std::uint64_t{1} << (node % 64);
    first_ = std::min(first_, word);
    end_ = std::max(end_, word + 1);
  }

  template <class Visit>
  void drain_upwards(Visit visit) {
    for (std::size_t word = first_; word < end_; ++word) {
      while (words_[word] != 0) visit(take(word, std::countr_zero(words_[word])));
    }
    reset();
  }

  template <class Visit>
  void drain_downwards(Visit visit) {
    for (std::size_t word = end_; word-- > first_;) {
      while (words_[word] != 0) visit(take(word, 63 - std::countl_zero(words_[word])));
    }
    reset();
  }

 private:
  std::uint32_t take(std::size_t word, int bit) {
    words_[word] ^= std::uint64_t{1} << bit;
    return static_cast<std::uint32_t>(64 * word + bit);
  }
  void reset() {
    first_ = words_.size();
    end_ = 0;
  }

  std::vector<std::uint64_t> words_;
  std::size_t first_;
  std::size_t end_ = 0;
};

}  // namespace oddsmith::cp
