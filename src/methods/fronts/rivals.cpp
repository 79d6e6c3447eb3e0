#include "methods/fronts/rivals.hpp"

#include <algorithm>
#include <limits>

namespace oddsmith::fronts {
namespace {

constexpr double lowest = -std::numeric_limits<double>::infinity();

std::size_t blocks_for(std::size_t rivals) { return (rivals + lane_count - 1) / lane_count; }

}  // namespace

void Rivals::reset(std::span<const ColumnGroup> groups) {
  groups_ = groups;
  row_size_ = 1;
  for (const ColumnGroup& group : groups) row_size_ += group.plain + group.tokens;
  count_ = 0;
  lanes_.clear();
  room_.clear();
}

void Rivals::add(const double* row, double room) {
  const std::size_t block = count_ / lane_count * row_size_;
  if (count_ % lane_count == 0) {
    // An empty lane never wins.
    lanes_.resize(block + row_size_);
    lanes_[block].fill(lowest);
    room_.emplace_back().fill(-1);
  }
  room_.back()[count_ % lane_count] = room;
  for (std::size_t i = 0; i < row_size_; ++i) lanes_[block + i][count_ % lane_count] = row[i];
  ++count_;
}

Nearest Rivals::nearest(const Kernels& kernels, const double* row, std::size_t first,
                        std::size_t end) const {
  const std::size_t block = first / lane_count;
  const Nearest found =
      kernels.nearest(lanes_.data() + block * row_size_, blocks_for(end) - block, row, groups_, 0);
  return {block * lane_count + found.index, found.shortfall};
}

Nearest Rivals::cheapest(const Kernels& kernels, const double* row, const double* weights,
                         double enough, std::size_t first, std::size_t end) const {
  const std::size_t block = first / lane_count;
  const Nearest found = kernels.cheapest(lanes_.data() + block * row_size_, room_.data() + block,
                                         blocks_for(end) - block, row, groups_, weights, enough);
  return {block * lane_count + found.index, found.shortfall};
}

void Rivals::raise(const Nearest& rival, const double* row) {
  const std::size_t lane = rival.index % lane_count;
  room_[rival.index / lane_count][lane] -= rival.shortfall;
  Lanes* columns = &lanes_[rival.index / lane_count * row_size_];
  const auto largest_lead = [&](std::size_t first, std::size_t count) {
    double lead = lowest;
    for (std::size_t i = first; i < first + count; ++i)
      lead = std::max(lead, row[i] - columns[i][lane]);
    return lead;
  };

  // The first component's plain columns also make up for those of the others.
  double others = 0;
  double token_mass = 0;
  std::size_t at = 1;
  for (const ColumnGroup& group : groups_) {
    if (at > 1) others += largest_lead(at, group.plain);
    token_mass += group.gain_mass;
    at += group.plain + group.tokens;
  }
  const double surplus = std::max(0.0, -others - largest_lead(1, groups_[0].plain));
  for (std::size_t i = 1; i <= groups_[0].plain; ++i)
    columns[i][lane] = std::max(columns[i][lane], row[i] + others);
  if (token_mass == 0) return;

  at = 1;
  for (const ColumnGroup& group : groups_) {
    at += group.plain;
    for (const std::size_t end = at + group.tokens; at < end; ++at)
      columns[at][lane] = std::max(columns[at][lane], row[at] - surplus / token_mass);
  }
}

void Rivals::read(std::size_t index, double* row) const {
  const Lanes* columns = &lanes_[index / lane_count * row_size_];
  for (std::size_t i = 0; i < row_size_; ++i) row[i] = columns[i][index % lane_count];
}

}  // namespace oddsmith::fronts
