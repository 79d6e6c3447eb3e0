#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace oddsmith::cp {

/// For each item, the transactions that hold it, as a set of bits.
class Covers {
 public:
  /// Requires: each item of a transaction is below `items`.
  Covers(std::span<const std::vector<std::uint32_t>> transactions, std::size_t items)
      : transactions_(transactions.size()),
        words_((transactions_ + 63) / 64),
        bits_(items * words_) {
    for (std::size_t index = 0; index < transactions_; ++index) {
      for (const std::uint32_t item : transactions[index])
        bits_[item * words_ + index / 64] |= std::uint64_t{1} << (index % 64);
    }
  }

  [[nodiscard]] std::size_t transactions() const { return transactions_; }
  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] const std::uint64_t* of(std::size_t item) const {
    return bits_.data() + item * words_;
  }

 private:
  std::size_t transactions_;
  std::size_t words_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace oddsmith::cp
