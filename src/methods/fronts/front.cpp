#include "methods/fronts/front.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace oddsmith::fronts {
namespace {

constexpr std::uint32_t fan_out = 4;
constexpr std::uint32_t leaf_size = 8;

/// The size of each child of an envelope over `count` entries: a full subtree.
std::uint32_t child_size(std::uint32_t count) {
  std::uint32_t size = fan_out;
  while (size * fan_out < count) size *= fan_out;
  return size;
}

/// Splits the entries again and again where a column, with done added, varies most.
void cluster(const Front& front, std::span<std::uint32_t> entries,
             std::span<const double> typical) {
  if (entries.size() <= fan_out || front.row_size == 1) return;
  const auto key = [&](std::uint32_t entry, std::size_t column) {
    return front.folded(entry, column);
  };
  const std::size_t step = 1 + entries.size() / 16;
  std::size_t widest = 0;
  double widest_range = -1;
  for (std::size_t column = 0; column < front.row_size; ++column) {
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    for (std::size_t i = 0; i < entries.size(); i += step) {
      low = std::min(low, key(entries[i], column));
      high = std::max(high, key(entries[i], column));
    }
    const double range = (high - low) * std::sqrt(std::abs(typical[column]));
    if (column > 0 && range > widest_range) {
      widest_range = range;
      widest = column;
    }
  }
  const std::size_t half = std::bit_ceil(entries.size()) / 2;
  std::ranges::nth_element(entries, entries.begin() + half, {},
                           [&](std::uint32_t entry) { return key(entry, widest); });
  cluster(front, entries.first(half), typical);
  cluster(front, entries.subspan(half), typical);
}

}  // namespace

void Front::reset(const Side& side, std::size_t uses_per_tier) {
  vector_size = side.slots.size();
  row_size = side.row_size();
  use_size = uses_per_tier;
  plain_columns = side.groups.empty() ? 0 : side.groups[0].plain;
  vectors.clear();
  rows.clear();
  origins.clear();
  tier_starts.assign(1, 0);
  uses.clear();
  envelopes.clear();
  envelope_rows.clear();
}

void Front::add_tier(Use use, const Front& from, std::span<std::uint32_t> entries,
                     std::span<const double> typical) {
  if (entries.size() > leaf_size) cluster(from, entries, typical);
  for (const std::uint32_t entry : entries) {
    vectors.insert(vectors.end(), from.vector(entry), from.vector(entry + 1));
    rows.insert(rows.end(), from.row(entry), from.row(entry + 1));
    origins.push_back(from.origins[entry]);
  }
  uses.insert(uses.end(), use.begin(), use.end());
  tier_starts.push_back(static_cast<std::uint32_t>(size()));
}

void Front::seal() {
  envelopes.resize(tier_count());
  envelope_rows.resize(tier_count() * row_size);
  for (std::size_t tier = 0; tier < tier_count(); ++tier) {
    fill_envelope(tier, tier_starts[tier], tier_starts[tier + 1] - tier_starts[tier]);
  }
}

void Front::fill_envelope(std::size_t node, std::uint32_t first, std::uint32_t count) {
  Envelope envelope{first, count, true};
  if (count > leaf_size) {
    const std::uint32_t each = child_size(count);
    envelope = {static_cast<std::uint32_t>(envelopes.size()), (count + each - 1) / each, false};
    envelopes.resize(envelopes.size() + envelope.count);
    envelope_rows.resize(envelopes.size() * row_size);
    for (std::uint32_t i = 0; i < envelope.count; ++i) {
      fill_envelope(envelope.first + i, first + i * each, std::min(each, count - i * each));
    }
  }
  envelopes[node] = envelope;
  double* top = envelope_rows.data() + node * row_size;
  std::fill_n(top, row_size, -std::numeric_limits<double>::infinity());
  for (std::size_t i = envelope.first; i < envelope.first + envelope.count; ++i) {
    for (std::size_t column = 0; column < row_size; ++column) {
      top[column] = std::max(
          top[column], envelope.leaf ? folded(i, column) : envelope_rows[i * row_size + column]);
    }
  }
}

}  // namespace oddsmith::fronts
