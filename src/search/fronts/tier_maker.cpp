#include "search/fronts/tier_maker.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "search/standing.hpp"

namespace oddsmith::fronts {
namespace {

/// Copies one entry of `front` into each lane of the side's slots.
template <class Entry>
void scatter(const Front& front, const Side& side, std::size_t count, Entry entry, Lanes* values) {
  std::array<const double*, lane_count> from{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    from[lane] = front.vector(entry(std::min(lane, count - 1)));
  }
  for (std::size_t i = 0; i < side.slots.size(); ++i) {
    Lanes& to = values[side.slots[i]];
    for (std::size_t lane = 0; lane < lane_count; ++lane) to[lane] = from[lane][i];
  }
}

/// The option of a coin under an option of the site that holds it.
std::size_t coin_option(const Coin& coin, const Site& site, std::size_t option) {
  std::size_t bits = 0;
  for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
    const auto position =
        std::ranges::find(site.decisions, coin.decisions[i]) - site.decisions.begin();
    bits |= (option >> position & 1U) << i;
  }
  return bits;
}

}  // namespace

TierMaker::TierMaker(const Problem& problem) : problem_(problem), ticker_(problem.limits) {
  const Circuit& circuit = problem.layout.circuit;
  problem.limits.reserve(circuit.size() * sizeof(Lanes));
  values_.resize(circuit.size());
  values_[Circuit::one].fill(1);
  for (const auto [event, weight] : problem.objective.events) {
    values_[circuit.weight(event)].fill(weight);
  }
}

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

/// Computes the vectors of up to `lane_count` candidates. Spare lanes repeat the last.
void TierMaker::load(std::span<const Candidate> batch) {
  const Layout& layout = problem_.layout;
  if (side_->gates.end - side_->gates.begin > 100) problem_.limits.check();
  ticker_.tick();
  if (order_.left != nullptr) {
    scatter(
        *order_.left, layout.sides[side_->left], batch.size(),
        [&](std::size_t lane) { return batch[lane].left; }, values_.data());
    scatter(
        *order_.right, layout.sides[side_->right], batch.size(),
        [&](std::size_t lane) { return batch[lane].right; }, values_.data());
    problem_.kernels.values(layout.circuit, side_->gates, values_.data());
    return;
  }
  const std::uint32_t site = side_->site.value_or(0);
  const auto option = [&](std::size_t lane) {
    return batch[std::min(lane, batch.size() - 1)].left;
  };
  for (const std::uint32_t link : layout.sites[site].links) {
    const Coin& coin = problem_.network.coins[link];
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const Odds& odds = coin.odds[coin_option(coin, layout.sites[site], option(lane))];
      values_[Circuit::on(link)][lane] = static_cast<double>(odds.on);
      values_[Circuit::off(link)][lane] = static_cast<double>(odds.off);
    }
  }
  problem_.kernels.values(layout.circuit, side_->gates, values_.data());
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    values_[side_->slots[0]][lane] += problem_.utilities[site][option(lane)];
  }
}

/// Gathers the roots of the opposite tiers that fit, the most spent first, as it usually is the
/// best.
void TierMaker::select_opposite_tiers(Use use) {
  opposite_tiers_.clear();
  opposite_rows_.clear();
  const Front& other = *order_.opposite;
  for (std::size_t tier = other.tier_count(); tier-- > 0;) {
    if (!problem_.ledger.compatible(order_.side, use, other.use(tier))) continue;
    opposite_tiers_.push_back(static_cast<std::uint32_t>(tier));
    const double* row = other.envelope_rows.data() + tier * other.row_size;
    opposite_rows_.insert(opposite_rows_.end(), row, row + other.row_size);
  }
}

void TierMaker::search_envelope(const Front::Envelope& envelope, Lanes& best) const {
  const Front& other = *order_.opposite;
  const Kernels& kernels = problem_.kernels;
  if (envelope.leaf) {
    return kernels.best_score(values_.data(), states_, other.row(envelope.first), envelope.count,
                              best);
  }
  const double* rows = other.envelope_rows.data() + envelope.first * other.row_size;
  for (std::uint32_t above =
           kernels.rows_above(values_.data(), states_, rows, envelope.count, best);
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
    needed[lane] = order_.opposite == nullptr ? Standing::none : order_.cutoff - done[lane];
  }
  Lanes best = needed;
  if (order_.opposite == nullptr) {
    const Side& other = problem_.layout.sides[opposite(order_.side)];
    kernels.best_score(values_.data(), states_, other.typical_row.data(), 1, best);
  } else if (!problem_.envelopes_hold) {
    const Front& other = *order_.opposite;
    for (const std::uint32_t tier : opposite_tiers_) {
      kernels.best_score(values_.data(), states_, other.row(other.tier_starts[tier]),
                         other.tier_starts[tier + 1] - other.tier_starts[tier], best);
    }
    problem_.limits.check();
  } else {
    const Front& other = *order_.opposite;
    for (std::size_t first = 0; first < opposite_tiers_.size(); first += 4) {
      const std::size_t count = std::min<std::size_t>(4, opposite_tiers_.size() - first);
      const double* rows = opposite_rows_.data() + first * other.row_size;
      for (std::uint32_t above = kernels.rows_above(values_.data(), states_, rows, count, best);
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
    survivors_.push_back({batch[lane].left, batch[lane].right, best[lane] + done[lane]});
    top_score_ = std::max(top_score_, survivors_.back().score);
  }
}

void TierMaker::make(Use use, std::span<const TierPair> pairs) {
  if (order_.opposite != nullptr) {
    select_opposite_tiers(use);
    if (opposite_tiers_.empty()) return;
  }
  survivors_.clear();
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
  thin();
}

/// Goes through the survivors, the most promising first, and keeps each that no kept one absorbs.
void TierMaker::thin() {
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
    problem_.kernels.values(problem_.layout.circuit, side_->columns, values_.data());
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
  for (std::size_t i = 0; i < absorbed_.size() && order_.beam == 0; ++i) {
    made_.vectors[(first + i) * made_.vector_size] += absorbed_[i];
    made_.rows[(first + i) * made_.row_size] += absorbed_[i];
    made_.origins[first + i].bonus += absorbed_[i];
    largest_absorbed_ = std::max(largest_absorbed_, absorbed_[i]);
  }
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
