#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "methods/fronts/capacities.hpp"

namespace oddsmith::fronts {

/// Choices for the decisions of one side, which between them stand for all that are still of
/// interest. They lie in tiers, each with one use of the resources.
struct Front {
  /// Where an entry came from: an entry of each operand's front or, for a site, the option.
  struct Origin {
    std::uint32_t left;
    std::uint32_t right;
  };

  /// A node of a tier's tree of envelopes. Its row is at least each row below it in every column,
  /// so a vector that scores too little against it needs no test against those.
  struct Envelope {
    std::uint32_t first;  ///< Its first child or, in a leaf, entry.
    std::uint32_t count;
    bool leaf;
  };

  std::size_t vector_size = 0;
  std::size_t row_size = 0;
  std::size_t use_size = 0;
  std::size_t plain_columns = 0;  ///< The first columns: their states' probabilities sum to 1.

  std::vector<double> vectors;
  std::vector<double> rows;
  std::vector<Origin> origins;
  std::vector<std::uint32_t> tier_starts{0};
  std::vector<std::int64_t> uses;
  std::vector<Envelope> envelopes;  ///< The first ones are the tiers' roots.
  std::vector<double> envelope_rows;

  [[nodiscard]] std::size_t size() const { return origins.size(); }
  [[nodiscard]] std::size_t tier_count() const { return tier_starts.size() - 1; }
  [[nodiscard]] std::uint32_t tier_of(std::size_t entry) const {
    return std::ranges::upper_bound(tier_starts, entry) - tier_starts.begin() - 1;
  }
  [[nodiscard]] Use use(std::size_t tier) const {
    return {uses.data() + tier * use_size, use_size};
  }
  [[nodiscard]] const double* vector(std::size_t entry) const {
    return vectors.data() + entry * vector_size;
  }
  [[nodiscard]] const double* row(std::size_t entry) const {
    return rows.data() + entry * row_size;
  }

  /// A row with its done moved into the plain columns. It gives the same scores, and tighter
  /// envelopes, since entries tend to trade done against those columns.
  [[nodiscard]] double folded(std::size_t entry, std::size_t column) const {
    if (column == 0) return plain_columns == 0 ? row(entry)[0] : 0;
    return row(entry)[column] + (column <= plain_columns ? row(entry)[0] : 0);
  }

  /// Empties the front, keeping its memory.
  void reset(const Side& side, std::size_t uses_per_tier);

  /// Appends entries of `from` as a tier, reordering them so that neighbours are alike in the
  /// columns that weigh most in the opposite side's `typical` vector.
  void add_tier(Use use, const Front& from, std::span<std::uint32_t> entries,
                std::span<const double> typical);

  /// Builds the envelopes, once all tiers are there.
  void seal();

 private:
  void fill_envelope(std::size_t node, std::uint32_t first, std::uint32_t count);
};

}  // namespace oddsmith::fronts
