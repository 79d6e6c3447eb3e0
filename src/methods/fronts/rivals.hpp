#pragma once

#include <span>
#include <vector>

#include "circuit/kernels.hpp"

namespace oddsmith::fronts {

/// Rows laid out for dominance tests, which run on several at once. The tests look at the rivals
/// from `first` up to `end`, and at a few beside those.
class Rivals {
 public:
  void reset(std::span<const ColumnGroup> groups);

  [[nodiscard]] std::size_t size() const { return count_; }

  /// `room` is the most that raising it may cost.
  void add(const double* row, double room = 0);

  /// The rival that falls least short of `row`, or any that dominates it.
  [[nodiscard]] Nearest nearest(const Kernels& kernels, const double* row, std::size_t first,
                                std::size_t end) const;

  /// For folded rows: the rival that it costs least to raise until it dominates `row`, or any for
  /// which that costs at most `enough`. The cost is infinite if none has the room.
  [[nodiscard]] Nearest cheapest(const Kernels& kernels, const double* row, const double* weights,
                                 double enough, std::size_t first, std::size_t end) const;
  void raise(const Nearest& rival, const double* row);

  void read(std::size_t index, double* row) const;

 private:
  std::span<const ColumnGroup> groups_;
  std::size_t row_size_ = 0;
  std::size_t count_ = 0;
  std::vector<Lanes> lanes_;
  std::vector<Lanes> room_;
};

}  // namespace oddsmith::fronts
