#pragma once

#include <limits>
#include <span>
#include <vector>

#include "circuit/kernels.hpp"

namespace oddsmith::fronts {

/// Rows laid out for dominance tests, which run on several at once.
class Rivals {
 public:
  void reset(std::size_t row_size) {
    row_size_ = row_size;
    count_ = 0;
    lanes_.clear();
  }

  [[nodiscard]] std::size_t size() const { return count_; }

  void add(const double* row) {
    const std::size_t block = count_ / lane_count * row_size_;
    if (count_ % lane_count == 0) {
      lanes_.resize(block + row_size_);
      lanes_[block].fill(-std::numeric_limits<double>::infinity());  // An empty lane never wins.
    }
    for (std::size_t i = 0; i < row_size_; ++i) lanes_[block + i][count_ % lane_count] = row[i];
    ++count_;
  }

  /// The rival that falls least short of `row`, or any whose shortfall is at most `enough`.
  [[nodiscard]] Nearest nearest(const Kernels& kernels, const double* row,
                                std::span<const ColumnGroup> groups, double enough) const {
    return kernels.nearest(lanes_.data(), (count_ + lane_count - 1) / lane_count, row, groups,
                           enough);
  }

 private:
  std::size_t row_size_ = 0;
  std::size_t count_ = 0;
  std::vector<Lanes> lanes_;
};

}  // namespace oddsmith::fronts
