#include "methods/fronts/sieve.hpp"

#include <algorithm>
#include <bit>

#include "model/incumbent.hpp"

namespace oddsmith::fronts {

bool Sieve::pays(const Order& order) {
  constexpr std::size_t samples = 6;
  if (order.left == nullptr || order.opposite == nullptr || order.cutoff == Incumbent::none ||
      order.tolls != nullptr || !bench_.problem().layout.weights_positive) {
    return false;
  }
  if (bench_.problem().sieve != Usage::automatic) return bench_.problem().sieve == Usage::on;
  const Front& smaller = left_is_smaller(order) ? *order.left : *order.right;
  const Front& larger = left_is_smaller(order) ? *order.right : *order.left;
  if (smaller.size() < 4 * samples || larger.size() < 100 + 2 * order.opposite->size() ||
      smaller.tier_count() * larger.tier_count() > 100'000) {
    return false;
  }
  std::vector<std::vector<Candidate>> found(larger.tier_count());
  for (std::size_t i = 0; i < samples; ++i) {
    const auto entry = static_cast<std::uint32_t>((2 * i + 1) * smaller.size() / (2 * samples));
    run(order, smaller.tier_of(entry), entry, found);
  }
  std::size_t survivors = 0;
  for (const std::vector<Candidate>& tier : found) survivors += tier.size();
  return 8 * survivors < samples * larger.size();
}

void Sieve::search(const Front::Envelope& envelope) {
  const Kernels& kernels = bench_.problem().kernels;
  const std::span<const Slot> states = std::span(context_->slots).subspan(1);
  const double* rows = (envelope.leaf ? larger_->rows : larger_->envelope_rows).data() +
                       envelope.first * larger_->row_size;
  std::uint32_t above = kernels.rows_above(bench_.values(), states, rows, envelope.count, needed_);
  for (; above != 0; above &= above - 1) {
    const std::uint32_t index = envelope.first + std::countr_zero(above);
    if (!envelope.leaf) {
      search(larger_->envelopes[index]);
      continue;
    }
    Lanes best = needed_;
    kernels.best_score(bench_.values(), states, larger_->row(index), 1, best);
    const Lanes& done = bench_.values()[context_->slots[0]];
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (best[lane] > needed_[lane])
        scores_[index] = std::max(scores_[index], best[lane] + done[lane]);
    }
  }
}

std::uint64_t Sieve::run(const Order& order, std::uint32_t tier, std::uint32_t entry,
                         std::vector<std::vector<Candidate>>& found) {
  const Problem& problem = bench_.problem();
  const Side& side = problem.layout.sides[order.side];
  const bool left_small = left_is_smaller(order);
  const Front& smaller = left_small ? *order.left : *order.right;
  const Front& other = *order.opposite;
  larger_ = left_small ? order.right : order.left;
  const SideId context = opposite(left_small ? side.right : side.left);
  context_ = &problem.layout.sides[context];
  const bool other_first = context_->left == opposite(order.side);
  use_.resize(problem.capacities.use_size(context));
  scores_.assign(larger_->size(), Incumbent::none);

  std::uint64_t joins = 0;
  std::array<Candidate, lane_count> batch{};
  for (std::uint32_t its_tier = 0; its_tier < other.tier_count(); ++its_tier) {
    const Use mine = smaller.use(tier);
    const Use theirs = other.use(its_tier);
    if (!problem.capacities.joint_use(context, other_first ? theirs : mine,
                                      other_first ? mine : theirs, use_.data()))
      continue;
    tiers_.clear();
    for (std::uint32_t each = 0; each < larger_->tier_count(); ++each) {
      if (problem.capacities.compatible(context, use_, larger_->use(each))) tiers_.push_back(each);
    }
    const std::uint32_t end = other.tier_starts[its_tier + 1];
    for (std::uint32_t next = other.tier_starts[its_tier]; next < end && !tiers_.empty();) {
      std::size_t count = 0;
      for (; count < lane_count && next < end; ++next) {
        batch[count++] = other_first ? Candidate{next, entry, 0} : Candidate{entry, next, 0};
      }
      joins += count;
      bench_.join(*context_, other_first ? other : smaller, other_first ? smaller : other,
                  std::span(batch).first(count));
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        needed_[lane] = order.cutoff - bench_.values()[context_->slots[0]][lane];
      }
      // The roots of consecutive tiers are consecutive envelopes.
      for (std::size_t i = 0; i < tiers_.size();) {
        std::uint32_t run = 1;
        while (run < 32 && i + run < tiers_.size() && tiers_[i + run] == tiers_[i] + run) ++run;
        search({tiers_[i], run, false});
        i += run;
      }
    }
  }
  for (std::uint32_t each = 0; each < larger_->tier_count(); ++each) {
    for (std::uint32_t index = larger_->tier_starts[each]; index < larger_->tier_starts[each + 1];
         ++index) {
      if (scores_[index] == Incumbent::none) continue;
      found[each].push_back(left_small ? Candidate{entry, index, scores_[index]}
                                       : Candidate{index, entry, scores_[index]});
    }
  }
  return joins;
}

}  // namespace oddsmith::fronts
