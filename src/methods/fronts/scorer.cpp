#include "methods/fronts/scorer.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "model/incumbent.hpp"

namespace oddsmith::fronts {

/// Gathers the roots of the opposite tiers that fit, the most spent first, as it usually is the
/// best.
void Scorer::select_opposite_tiers(Use use) {
  opposite_tiers_.clear();
  opposite_rows_.clear();
  const Front& other = *order_.opposite;
  for (std::size_t tier = other.tier_count(); tier-- > 0;) {
    if (order_.tolls == nullptr &&
        !problem_.capacities.compatible(order_.side, use, other.use(tier)))
      continue;
    opposite_tiers_.push_back(static_cast<std::uint32_t>(tier));
    const double* row = other.envelope_rows.data() + tier * other.row_size;
    opposite_rows_.insert(opposite_rows_.end(), row, row + other.row_size);
  }
}

void Scorer::search_envelope(const Front::Envelope& envelope, Lanes& best) const {
  const Front& other = *order_.opposite;
  const Kernels& kernels = problem_.kernels;
  if (envelope.leaf) {
    return kernels.best_score(values_, states_, other.row(envelope.first), envelope.count, best);
  }
  const double* rows = other.envelope_rows.data() + envelope.first * other.row_size;
  for (std::uint32_t above = kernels.rows_above(values_, states_, rows, envelope.count, best);
       above != 0; above &= above - 1) {
    search_envelope(other.envelopes[envelope.first + std::countr_zero(above)], best);
  }
}

/// Adds to the survivors those of the batch that may still beat the cutoff.
void Scorer::score(std::span<Candidate> batch, std::vector<Candidate>& survivors) {
  bench_.load(order_, batch);
  const Kernels& kernels = problem_.kernels;
  const Lanes& done = values_[problem_.layout.sides[order_.side].slots[0]];
  Lanes needed;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    needed[lane] =
        order_.opposite == nullptr ? Incumbent::none : order_.cutoff + toll_ - done[lane];
  }
  Lanes best = needed;
  if (order_.opposite == nullptr) {
    const Side& other = problem_.layout.sides[opposite(order_.side)];
    kernels.best_score(values_, states_, other.typical_row.data(), 1, best);
  } else if (!problem_.layout.weights_positive) {
    const Front& other = *order_.opposite;
    for (const std::uint32_t tier : opposite_tiers_) {
      kernels.best_score(values_, states_, other.row(other.tier_starts[tier]),
                         other.tier_starts[tier + 1] - other.tier_starts[tier], best);
    }
    problem_.limits.check();
  } else {
    const Front& other = *order_.opposite;
    for (std::size_t first = 0; first < opposite_tiers_.size(); first += 4) {
      const std::size_t count = std::min<std::size_t>(4, opposite_tiers_.size() - first);
      const double* rows = opposite_rows_.data() + first * other.row_size;
      for (std::uint32_t above = kernels.rows_above(values_, states_, rows, count, best);
           above != 0; above &= above - 1) {
        search_envelope(other.envelopes[opposite_tiers_[first + std::countr_zero(above)]], best);
      }
    }
  }
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    if (best[lane] <= needed[lane]) continue;
    if (survivors.size() == survivors.capacity()) {
      problem_.limits.reserve(survivors.size() * sizeof(Candidate));
    }
    survivors.push_back({batch[lane].left, batch[lane].right, best[lane] + done[lane] - toll_});
  }
}

void Scorer::try_joins(const Order& order, Use use, std::span<const TierPair> pairs, Share share,
                       std::vector<Candidate>& survivors) {
  order_ = order;
  states_ = std::span(problem_.layout.sides[order.side].slots).subspan(1);
  toll_ = order.tolls == nullptr ? 0 : order.tolls->of(order.side, use);
  if (order.opposite != nullptr) {
    select_opposite_tiers(use);
    if (opposite_tiers_.empty()) return;
  }
  std::array<Candidate, lane_count> batch{};
  std::size_t filled = 0;
  const auto add = [&](std::uint32_t left, std::uint32_t right) {
    batch[filled++] = {left, right, 0};
    if (filled == lane_count) score(std::span(batch).first(std::exchange(filled, 0)), survivors);
  };
  std::size_t turn = 0;
  const auto takes_turn = [&] {
    if (++turn == share.count) turn = 0;
    return turn == share.index;
  };
  constexpr std::uint32_t run = 8 * lane_count;  // The joins of one turn.
  for (const TierPair& pair : pairs) {
    if (order.left == nullptr) {
      if (takes_turn()) add(pair.left, 0);
      continue;
    }
    // Neighbours in the larger tier are the most alike, so they share a batch.
    const std::uint32_t* lefts = &order.left->tier_starts[pair.left];
    const std::uint32_t* rights = &order.right->tier_starts[pair.right];
    const bool swapped = lefts[1] - lefts[0] > rights[1] - rights[0];
    if (swapped) std::swap(lefts, rights);
    for (std::uint32_t first = rights[0]; first < rights[1]; first += run) {
      for (std::uint32_t outer = lefts[0]; outer < lefts[1]; ++outer) {
        if (!takes_turn()) continue;
        for (std::uint32_t inner = first; inner < std::min(first + run, rights[1]); ++inner) {
          swapped ? add(inner, outer) : add(outer, inner);
        }
      }
    }
  }
  if (filled > 0) score(std::span(batch).first(filled), survivors);
}

}  // namespace oddsmith::fronts
