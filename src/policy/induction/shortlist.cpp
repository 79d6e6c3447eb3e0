#include "policy/induction/shortlist.hpp"

#include <limits>
#include <utility>

namespace oddsmith::policy {
namespace {

/// Probabilities that differ by no more than this differ by rounding alone.
constexpr double noise = 1e-15;

}  // namespace

// Of candidates with the same probabilities, only that with the best objective is kept.
void Shortlist::propose(const std::vector<double>& row, Trace trace) {
  std::uint64_t hash = 0;
  for (std::size_t i = 1; i < dimensions_; ++i) {
    hash = mix(hash, static_cast<std::int64_t>(row[i] * 0x1p36 + 0.37));  // Halves lie mid-cell.
  }
  const auto fresh = static_cast<std::uint32_t>(traces_.size());
  const std::uint32_t id = index_.intern(hash, fresh, [&](std::uint32_t other) {
    std::size_t i = 1;
    while (i < dimensions_ && std::abs(rows_[other * length_ + i] - row[i]) <= noise) ++i;
    return i == dimensions_;
  });
  if (id == fresh) {
    if (rows_.size() == rows_.capacity()) limits_.reserve(sizeof(double) * rows_.size());
    rows_.insert(rows_.end(), row.begin(), row.end());
    traces_.push_back(trace);
  } else if (row[0] < rows_[id * length_]) {
    std::ranges::copy(row, &rows_[id * length_]);
    traces_[id] = trace;
  }
}

// Low for a candidate that loses little and stays near the aim. It rises with every loss, so a
// candidate ranks after those that dominate it.
double Shortlist::remoteness(const double* losses, const Totals& aim) const {
  double total = losses[dimensions_];
  for (std::size_t i = 1; i < dimensions_; ++i) {
    const double excess = losses[i] - aim[i];
    total += 0.1 * (price_[i] * std::abs(excess) + nudges_[i] * std::max(excess, 1e-3 * excess));
  }
  return total;
}

bool Shortlist::is_dominated(const double* losses) const {
  for (std::size_t end = rivals_.size(); end > 0; end -= dimensions_) {
    const double* rival = &rivals_[end - dimensions_];
    bool covers = rival[0] <= losses[0];
    for (std::size_t i = 1; i < dimensions_; ++i) covers &= rival[i] <= losses[i] + noise;
    if (covers) return true;
  }
  return false;
}

// What a candidate has that its rival lacks, at the price.
double Shortlist::advantage(const double* losses, const double* rival) const {
  double total = std::max(rival[0] - losses[0], 0.0);
  for (std::size_t i = 1; i < dimensions_; ++i)
    total += (price_[i] + nudges_[i]) * std::max(rival[i] - losses[i], 0.0);
  return total;
}

bool Shortlist::keep_undominated() {
  kept_.clear();
  rivals_.clear();
  for (const Ranked& each : ranking_) {
    ticker_.tick();
    if (is_dominated(row(each.id))) continue;
    if (kept_.size() == width_) return false;
    kept_.push_back(each.id);
    rivals_.insert(rivals_.end(), row(each.id), row(each.id) + dimensions_);
  }
  return true;
}

// The nearest candidates are much alike, and sums of them would all miss the floors alike. So each
// next one is that which adds the most to those kept, for its remoteness.
void Shortlist::keep_spread() {
  struct Open {
    std::uint32_t id;
    double weight;
    double advantage;
  };
  const double nearest = ranking_[0].remoteness;
  const double scale = 4 * (ranking_[width_].remoteness - nearest) + 1e-100;
  std::vector<Open> open;
  for (std::size_t rank = 0; rank < ranking_.size(); rank += 1 + rank / (2 * width_)) {
    open.push_back({ranking_[rank].id, scale / (ranking_[rank].remoteness - nearest + scale),
                    std::numeric_limits<double>::infinity()});
  }
  kept_.clear();
  for (std::uint32_t next = ranking_[0].id; next != none && kept_.size() < width_;) {
    limits_.check();
    kept_.push_back(std::exchange(next, none));
    double most = 0;
    for (Open& each : open) {
      each.advantage =
          std::min(each.advantage, each.weight * advantage(row(each.id), row(kept_.back())));
      if (each.advantage <= most) continue;
      most = each.advantage;
      next = each.id;
    }
    std::erase_if(open, [](const Open& each) { return each.advantage == 0; });
  }
}

bool Shortlist::select(const Totals& aim, std::vector<double>& losses, std::vector<Trace>& traces) {
  ranking_.clear();
  for (std::uint32_t id = 0; id < traces_.size(); ++id)
    ranking_.push_back({remoteness(row(id), aim), id});
  std::ranges::sort(ranking_, [&](const Ranked& a, const Ranked& b) {
    ticker_.tick();
    return a.remoteness < b.remoteness;
  });
  const bool is_whole = keep_undominated();
  if (!is_whole) keep_spread();
  std::ranges::sort(kept_, {}, [&](std::uint32_t id) { return row(id)[dimensions_]; });
  losses.reserve(kept_.size() * length_);
  for (const std::uint32_t id : kept_) {
    losses.insert(losses.end(), row(id), row(id) + length_);
    traces.push_back(traces_[id]);
  }
  rows_.clear();
  traces_.clear();
  index_.clear();
  return is_whole;
}

}  // namespace oddsmith::policy
