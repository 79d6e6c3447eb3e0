#include "methods/fronts/thinner.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <tuple>

namespace oddsmith::fronts {
namespace {

/// The most candidates whose rows a team computes, and tests against the rivals so far, in one go.
constexpr std::size_t team_share = 32 * lane_count;

}  // namespace

void Thinner::start(const Order& order) {
  order_ = order;
  side_ = &problem_.layout.sides[order.side];
  lifts_ = order.lifts && side_->row_size() > 1;
  made_.reset(*side_, 0);
  largest_absorbed_ = 0;
}

// Every tier's slack adds to the gap, but only the crowded tiers cost time, so those get most.
double Thinner::slack_for(std::size_t survivors) const {
  if (order_.beam != 0) return 0;
  const double crowding = static_cast<double>(survivors) * (lifts_ ? side_->burden / 1e8 : 1e-3);
  return std::max(order_.least_slack, order_.slack * std::pow(crowding, 0.4));
}

void Thinner::compute(std::span<const Candidate> batch, std::size_t first, Workbench& bench) {
  bench.load(order_, batch);
  const Lanes* values = bench.values();
  problem_.kernels.values(problem_.layout.circuit, side_->columns, bench.values());
  const std::size_t folded = lifts_ ? made_.plain_columns : 0;
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    double* vector = &vectors_[(first + lane) * made_.vector_size];
    double* row = &rows_[(first + lane) * made_.row_size];
    for (std::size_t i = 0; i < made_.vector_size; ++i) vector[i] = values[side_->slots[i]][lane];
    row[0] = vector[0];
    for (std::size_t i = 1; i < made_.row_size; ++i)
      row[i] = values[side_->columns.begin + i - 1][lane];
    for (std::size_t i = 1; i <= folded; ++i) row[i] += row[0];
  }
}

/// The shortfall is infinite if no rival in the range can absorb the candidate.
Nearest Thinner::find_rival(std::size_t index, std::size_t first, std::size_t end) const {
  const double* row = &rows_[index * made_.row_size];
  if (lifts_)
    return rivals_.cheapest(problem_.kernels, row, lifter_.weights(), slack_ / 10, first, end);
  const Nearest rival = rivals_.nearest(problem_.kernels, row, first, end);
  return rival.shortfall <= slack_ ? rival : Nearest{0, std::numeric_limits<double>::infinity()};
}

/// The round saw the first `seen` rivals, and the one that it proposed may have lost its room
/// since.
Nearest Thinner::confirm_rival(std::size_t index, std::size_t seen) const {
  const Nearest& proposed = proposed_[index];
  if (proposed.shortfall <= 0) return proposed;
  const Nearest added = find_rival(index, seen, rivals_.size());
  if (std::isinf(proposed.shortfall) || added.shortfall < proposed.shortfall) return added;
  const Nearest again = find_rival(index, proposed.index, proposed.index + 1);
  return std::isinf(again.shortfall) ? find_rival(index, 0, rivals_.size()) : again;
}

// An entry that lies far behind the best of its tier can be lifted further before it matters.
void Thinner::keep(std::size_t index, const Candidate& candidate, double deficit) {
  const double* vector = &vectors_[index * made_.vector_size];
  const double* row = &rows_[index * made_.row_size];
  rivals_.add(row, 0.3 * slack_ + std::min(0.3, slack_ / problem_.layout.largest_weight) * deficit);
  absorbed_.push_back(0);
  made_.vectors.insert(made_.vectors.end(), vector, vector + made_.vector_size);
  made_.rows.insert(made_.rows.end(), row, row + made_.row_size);
  made_.origins.push_back({candidate.left, candidate.right});
}

void Thinner::absorb(std::size_t index, const Nearest& rival) {
  assert(rival.index < absorbed_.size());
  if (rival.shortfall <= 0) return;
  double& absorbed = absorbed_[rival.index];
  absorbed = lifts_ ? absorbed + rival.shortfall : std::max(absorbed, rival.shortfall);
  if (lifts_) rivals_.raise(rival, &rows_[index * made_.row_size]);
}

// An entry stands in for all that it absorbed, so it must be worth as much in every context.
void Thinner::pay_for_absorbed() {
  const std::size_t first = made_.size() - absorbed_.size();
  for (std::size_t i = 0; i < absorbed_.size(); ++i) {
    double* vector = &made_.vectors[(first + i) * made_.vector_size];
    double* row = &made_.rows[(first + i) * made_.row_size];
    largest_absorbed_ = std::max(largest_absorbed_, absorbed_[i]);
    if (!lifts_) {
      // A hair more, as a large bonus on a large loss leaves their rounding in a small sum.
      vector[0] = row[0] += absorbed_[i] * (1 + 1e-14);
      continue;
    }
    if (absorbed_[i] > 0) {
      problem_.limits.check();
      rivals_.read(i, rows_.data());
      lifter_.lift(vector, row, rows_.data());
    }
    for (std::size_t column = 1; column <= made_.plain_columns; ++column) row[column] -= row[0];
  }
}

/// Without a boundary, the candidate with the most done dominates all. Its score need not be the
/// highest, as a score also holds the opposite side, whose weight can round the difference away.
std::span<Candidate> Thinner::most_done(std::span<Candidate> sorted) {
  const double close = sorted[0].score - 1e-14 * std::abs(sorted[0].score);
  const auto count = static_cast<std::size_t>(
      std::ranges::partition_point(sorted,
                                   [&](const Candidate& each) { return each.score >= close; }) -
      sorted.begin());
  std::size_t best = 0;
  double most = -std::numeric_limits<double>::infinity();
  for (std::size_t at = 0; count > 1 && at < count; at += lane_count) {
    const auto batch = sorted.subspan(at, std::min(lane_count, count - at));
    bench_.load(order_, batch);
    const Lanes& done = bench_.values()[side_->slots[0]];
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      if (done[lane] > most) std::tie(best, most) = std::pair(at + lane, done[lane]);
    }
  }
  return sorted.subspan(best, 1);
}

void Thinner::thin(std::span<Candidate> survivors, const Team& team) {
  assert(!survivors.empty());
  if (lifts_ && made_.size() == 0) lifter_.start(problem_.layout, order_.side, order_.opposite);
  slack_ = slack_for(survivors.size());
  std::ranges::sort(survivors, {}, [](const Candidate& each) {
    return std::tuple(-each.score, each.left, each.right);
  });
  if (made_.row_size == 1) survivors = most_done(survivors);
  rivals_.reset(side_->groups);
  absorbed_.clear();
  // A large tier is thinned in the same rounds with a team or without, for the same result.
  const bool in_rounds =
      order_.beam == 0 &&
      static_cast<double>(survivors.size() * made_.row_size) >= problem_.parallel_work;
  const std::size_t most = in_rounds ? team_share : lane_count;
  vectors_.resize(most * made_.vector_size);
  rows_.resize(most * made_.row_size);
  proposed_.resize(most);

  const auto full = [&] { return order_.beam != 0 && rivals_.size() == order_.beam; };
  for (std::size_t at = 0, step = 0; at < survivors.size() && !full(); at += step) {
    step = std::clamp(at, lane_count, most);  // At first nearly all rivals are new.
    const auto some = survivors.subspan(at, std::min(step, survivors.size() - at));
    const std::size_t seen = rivals_.size();
    if (seen > 256) problem_.limits.check();
    const auto propose = [&](std::size_t batch, Workbench& bench) {
      const std::size_t first = batch * lane_count;
      const std::size_t end = std::min(first + lane_count, some.size());
      compute(some.subspan(first, end - first), first, bench);
      for (std::size_t i = first; i < end && in_rounds; ++i) proposed_[i] = find_rival(i, 0, seen);
    };
    const std::size_t batches = (some.size() + lane_count - 1) / lane_count;
    if (team && in_rounds) {
      team(batches, propose);
    } else {
      for (std::size_t batch = 0; batch < batches; ++batch) propose(batch, bench_);
    }
    for (std::size_t i = 0; i < some.size() && !full(); ++i) {
      const Nearest rival = in_rounds ? confirm_rival(i, seen) : find_rival(i, 0, rivals_.size());
      if (std::isinf(rival.shortfall)) {
        keep(i, some[i], survivors[0].score - some[i].score);
      } else {
        absorb(i, rival);
      }
    }
  }
  pay_for_absorbed();
}

}  // namespace oddsmith::fronts
