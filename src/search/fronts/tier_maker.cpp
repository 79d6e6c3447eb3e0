#include "search/fronts/tier_maker.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "search/standing.hpp"

namespace oddsmith::fronts {

void TierMaker::start(const Order& order) {
  order_ = order;
  side_ = &problem_.layout.sides[order.side];
  states_ = std::span(side_->slots).subspan(1);
  made_.reset(*side_, 0);
  row_.resize(side_->row_size());
  top_score_ = Standing::none;
  largest_absorbed_ = 0;
  joins_ = 0;
}

void TierMaker::load(std::span<const Candidate> batch) {
  if (order_.left == nullptr) return bench_.choose(*side_, batch);
  bench_.join(*side_, *order_.left, *order_.right, batch);
}

/// Gathers the roots of the opposite tiers that fit, the most spent first, as it usually is the
/// best.
void TierMaker::select_opposite_tiers(Use use) {
  opposite_tiers_.clear();
  opposite_rows_.clear();
  const Front& other = *order_.opposite;
  for (std::size_t tier = other.tier_count(); tier-- > 0;) {
    if (order_.tolls == nullptr && !problem_.ledger.compatible(order_.side, use, other.use(tier)))
      continue;
    opposite_tiers_.push_back(static_cast<std::uint32_t>(tier));
    const double* row = other.envelope_rows.data() + tier * other.row_size;
    opposite_rows_.insert(opposite_rows_.end(), row, row + other.row_size);
  }
}

void TierMaker::search_envelope(const Front::Envelope& envelope, Lanes& best) const {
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
void TierMaker::score(std::span<Candidate> batch) {
  load(batch);
  joins_ += batch.size();
  const Kernels& kernels = problem_.kernels;
  const Lanes& done = values_[side_->slots[0]];
  Lanes needed;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    needed[lane] = order_.opposite == nullptr ? Standing::none : order_.cutoff + toll_ - done[lane];
  }
  Lanes best = needed;
  if (order_.opposite == nullptr) {
    const Side& other = problem_.layout.sides[opposite(order_.side)];
    kernels.best_score(values_, states_, other.typical_row.data(), 1, best);
  } else if (!problem_.envelopes_hold) {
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
    if (survivors_.size() == survivors_.capacity()) {
      problem_.limits.reserve(survivors_.size() * sizeof(Candidate));
    }
    survivors_.push_back({batch[lane].left, batch[lane].right, best[lane] + done[lane] - toll_});
    top_score_ = std::max(top_score_, survivors_.back().score);
  }
}

void TierMaker::try_joins(Use use, std::span<const TierPair> pairs) {
  toll_ = order_.tolls == nullptr ? 0 : order_.tolls->of(order_.side, use);
  if (order_.opposite != nullptr) {
    select_opposite_tiers(use);
    if (opposite_tiers_.empty()) return;
  }
  std::array<Candidate, lane_count> batch{};
  std::size_t filled = 0;
  const auto add = [&](std::uint32_t left, std::uint32_t right) {
    batch[filled++] = {left, right, 0};
    if (filled == lane_count) score(std::span(batch).first(std::exchange(filled, 0)));
  };
  for (const TierPair& pair : pairs) {
    if (order_.left == nullptr) {
      add(pair.left, 0);
      continue;
    }
    // Neighbours in the larger tier are the most alike, so they share a batch.
    const std::uint32_t* lefts = &order_.left->tier_starts[pair.left];
    const std::uint32_t* rights = &order_.right->tier_starts[pair.right];
    const bool swapped = lefts[1] - lefts[0] > rights[1] - rights[0];
    if (swapped) std::swap(lefts, rights);
    for (std::uint32_t outer = lefts[0]; outer < lefts[1]; ++outer) {
      for (std::uint32_t inner = rights[0]; inner < rights[1]; ++inner) {
        swapped ? add(inner, outer) : add(outer, inner);
      }
    }
  }
  if (filled > 0) score(std::span(batch).first(filled));
}

void TierMaker::adopt(std::span<const Candidate> survivors) {
  survivors_.insert(survivors_.end(), survivors.begin(), survivors.end());
  for (const Candidate& each : survivors) top_score_ = std::max(top_score_, each.score);
}

double TierMaker::thin() {
  if (survivors_.empty()) return Standing::none;
  const std::size_t first = made_.size();
  rivals_.reset(row_.size());
  // Every tier's bonus adds to the gap, but only the crowded tiers cost time, so those get the
  // slack.
  const double crowding = std::pow(static_cast<double>(survivors_.size()) / 1000, 0.4);
  const double slack = order_.beam != 0 ? 0 : std::max(order_.least_slack, order_.slack * crowding);
  absorbed_.clear();
  std::ranges::sort(survivors_, std::greater<>(), &Candidate::score);
  const auto full = [&] { return order_.beam != 0 && rivals_.size() == order_.beam; };
  for (std::size_t at = 0; at < survivors_.size() && !full(); at += lane_count) {
    const auto batch =
        std::span(survivors_).subspan(at, std::min(lane_count, survivors_.size() - at));
    load(batch);
    problem_.kernels.values(problem_.layout.circuit, side_->columns, values_);
    if (rivals_.size() > 256) problem_.limits.check();
    for (std::size_t lane = 0; lane < batch.size() && !full(); ++lane) {
      row_[0] = values_[side_->slots[0]][lane];
      for (std::size_t i = 1; i < row_.size(); ++i) {
        row_[i] = values_[side_->columns.begin + i - 1][lane];
      }
      const Nearest rival = rivals_.nearest(problem_.kernels, row_.data(), side_->groups, 0);
      if (rival.shortfall > slack) {
        keep(batch[lane], lane);
      } else {
        absorbed_[rival.index] = std::max(absorbed_[rival.index], rival.shortfall);
      }
    }
    if (row_.size() == 1) break;  // With no boundary, the best one dominates all others.
  }
  const double best = survivors_[0].score;
  survivors_.clear();
  for (std::size_t i = 0; i < absorbed_.size() && order_.beam == 0; ++i) {
    made_.vectors[(first + i) * made_.vector_size] += absorbed_[i];
    made_.rows[(first + i) * made_.row_size] += absorbed_[i];
    made_.origins[first + i].bonus += absorbed_[i];
    largest_absorbed_ = std::max(largest_absorbed_, absorbed_[i]);
  }
  return best;
}

void TierMaker::keep(const Candidate& candidate, std::size_t lane) {
  rivals_.add(row_.data());
  absorbed_.push_back(0);
  const std::size_t at = made_.vectors.size();
  made_.vectors.resize(at + side_->slots.size());
  for (std::size_t i = 0; i < side_->slots.size(); ++i) {
    made_.vectors[at + i] = values_[side_->slots[i]][lane];
  }
  made_.rows.insert(made_.rows.end(), row_.begin(), row_.end());
  const double bonus = order_.left == nullptr ? 0
                                              : order_.left->origins[candidate.left].bonus +
                                                    order_.right->origins[candidate.right].bonus;
  made_.origins.push_back({candidate.left, candidate.right, bonus});
}

}  // namespace oddsmith::fronts
