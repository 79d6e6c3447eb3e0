#include "methods/fronts/front_maker.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

namespace oddsmith::fronts {

FrontMaker::FrontMaker(const Problem& problem, Workers& workers)
    : problem_(problem), workers_(workers) {
  crew_.push_back(std::make_unique<Worker>(problem));
}

// Only entries that use the rows alike can absorb one another, so the joins are grouped by use.
void FrontMaker::sort_into_tiers(const Order& order) {
  assert(problem_.layout.sides[order.side].site ||
         (order.left != nullptr && order.right != nullptr));
  const Capacities& capacities = problem_.capacities;
  use_size_ = capacities.use_size(order.side);
  uses_.assign(use_size_, 0);  // The last one is where the next use is written.
  use_index_.clear();
  tiers_.clear();
  unsorted_pairs_.clear();
  const auto next_use = [&] { return uses_.data() + tiers_.size() * use_size_; };
  const auto add = [&](TierPair pair, double joins) {
    const auto fresh = static_cast<std::uint32_t>(tiers_.size());
    std::uint64_t hash = 0;
    for (const std::int64_t amount : use(fresh)) hash = mix(hash, amount);
    const std::uint32_t tier = use_index_.intern(hash, fresh, [&](std::uint32_t other) {
      return std::ranges::equal(use(other), use(fresh));
    });
    if (tier == fresh) {
      tiers_.emplace_back();
      uses_.resize(uses_.size() + use_size_);
    }
    ++tiers_[tier].pair_count;
    tiers_[tier].joins += joins;
    if (unsorted_pairs_.size() == unsorted_pairs_.capacity()) {
      problem_.limits.reserve(2 * unsorted_pairs_.size() * sizeof unsorted_pairs_[0]);
    }
    unsorted_pairs_.emplace_back(tier, pair);
  };

  if (const auto site = problem_.layout.sides[order.side].site) {
    for (std::uint32_t option = 0; option < problem_.utilities[*site].size(); ++option) {
      if (capacities.site_use(order.side, option, next_use())) add({option, 0}, 1);
    }
  } else {
    Ticker ticker(problem_.limits);
    const auto size = [](const Front& front, std::uint32_t tier) {
      return static_cast<double>(front.tier_starts[tier + 1] - front.tier_starts[tier]);
    };
    for (std::uint32_t i = 0; i < order.left->tier_count(); ++i) {
      for (std::uint32_t j = 0; j < order.right->tier_count(); ++j) {
        ticker.tick();
        if (capacities.joint_use(order.side, order.left->use(i), order.right->use(j), next_use())) {
          add({i, j}, size(*order.left, i) * size(*order.right, j));
        }
      }
    }
  }

  std::uint32_t end = 0;
  for (Tier& tier : tiers_) tier.first_pair = end += tier.pair_count;
  pairs_.resize(end);
  for (const auto& [tier, pair] : unsorted_pairs_) pairs_[--tiers_[tier].first_pair] = pair;
  tier_order_.resize(tiers_.size());
  std::iota(tier_order_.begin(), tier_order_.end(), 0U);
}

template <class Task>
void FrontMaker::for_each(std::size_t tasks, bool parallel, Task task) {
  if (parallel) return workers_.for_each(tasks, task);
  for (std::size_t index = 0; index < tasks; ++index) task(index, 0);
}

void FrontMaker::sift(const Order& order, bool parallel) {
  const Front& smaller = Sieve::left_is_smaller(order) ? *order.left : *order.right;
  const Front& larger = Sieve::left_is_smaller(order) ? *order.right : *order.left;
  for (const auto& worker : crew_) {
    worker->sifted.assign(smaller.tier_count(),
                          std::vector<std::vector<Candidate>>(larger.tier_count()));
  }
  for_each(smaller.size(), parallel, [&](std::size_t entry, std::size_t index) {
    problem_.limits.check();
    Worker& worker = *crew_[index];
    const std::uint32_t tier = smaller.tier_of(entry);
    worker.sieve_joins += worker.sieve.run(order, tier, entry, worker.sifted[tier]);
  });
}

void FrontMaker::find_survivors(const Order& order, std::size_t tier, Share share, Worker& worker) {
  const auto pairs = std::span(pairs_).subspan(tiers_[tier].first_pair, tiers_[tier].pair_count);
  if (!sifted_) return worker.scorer.try_joins(order, use(tier), pairs, share, worker.survivors);
  for (std::size_t other = share.index; other < crew_.size(); other += share.count) {
    const auto& sifted = crew_[other]->sifted;
    for (const auto [left, right] : pairs) {
      const auto& found = Sieve::left_is_smaller(order) ? sifted[left][right] : sifted[right][left];
      worker.survivors.insert(worker.survivors.end(), found.begin(), found.end());
    }
  }
}

/// A `shared` tier is made by all threads together.
void FrontMaker::make_tier(const Order& order, std::size_t index, std::size_t worker, bool shared) {
  std::vector<Candidate>& survivors = crew_[worker]->survivors;
  Thinner::Team team;
  if (shared) {
    workers_.for_each(crew_.size(), [&](std::size_t share, std::size_t helper) {
      find_survivors(order, index, {share, crew_.size()}, *crew_[helper]);
    });
    for (const auto& helper : std::span(crew_).subspan(1)) {
      survivors.insert(survivors.end(), helper->survivors.begin(), helper->survivors.end());
      helper->survivors.clear();
    }
    team = [&](std::size_t tasks, const std::function<void(std::size_t, Workbench&)>& task) {
      workers_.for_each(
          tasks, [&](std::size_t each, std::size_t helper) { task(each, crew_[helper]->bench); });
    };
  } else {
    find_survivors(order, index, {}, *crew_[worker]);
  }
  if (survivors.empty()) return;
  Tier& tier = tiers_[index];
  Thinner& thinner = crew_[worker]->thinner;
  tier.maker = worker;
  tier.survivors = static_cast<double>(survivors.size());
  tier.begin = static_cast<std::uint32_t>(thinner.made().size());
  thinner.thin(survivors, team);
  tier.end = static_cast<std::uint32_t>(thinner.made().size());
  tier.score = survivors[0].score;
  survivors.clear();
}

/// Each join sweeps the side's gates, and is scored against a few rows at each level of the
/// opposite front's envelopes. A sieve joins the smaller child with that front instead.
double FrontMaker::work_of(const Order& order, double joins) const {
  const Side& side = problem_.layout.sides[order.side];
  const auto rivals = static_cast<double>(order.opposite != nullptr ? order.opposite->size() : 1);
  if (sifted_)
    joins = rivals * static_cast<double>(std::min(order.left->size(), order.right->size()));
  const double gates = side.gates.end - side.gates.begin;
  return 1000 +
         joins * (10 + gates + 0.3 * std::sqrt(rivals) * static_cast<double>(side.row_size()));
}

FrontMaker::Report FrontMaker::make(const Order& order, Front& out) {
  sort_into_tiers(order);
  double joins = 0;
  for (const Tier& tier : tiers_) joins += tier.joins;
  const auto row_size = static_cast<double>(problem_.layout.sides[order.side].row_size());
  const auto worth_threads = [&](double count) {
    return workers_.count() > 1 && count * row_size >= problem_.parallel_work;
  };
  const bool parallel = worth_threads(joins);
  while (parallel && crew_.size() < workers_.count())
    crew_.push_back(std::make_unique<Worker>(problem_));
  for (const auto& worker : crew_) worker->thinner.start(order);
  sifted_ = crew_[0]->sieve.pays(order);
  problem_.limits.spend(work_of(order, joins));
  if (sifted_) sift(order, parallel);
  Report report{Incumbent::none, 0, sifted_ ? 0 : static_cast<std::uint64_t>(joins)};

  // A tier that would keep one thread busy while the others have run out is made by all.
  std::span<const std::uint32_t> rest = tier_order_;
  if (parallel) {
    std::ranges::sort(tier_order_, std::greater<>(),
                      [&](std::uint32_t i) { return tiers_[i].joins; });
    for (; !rest.empty(); rest = rest.subspan(1)) {
      const double largest = tiers_[rest[0]].joins;
      if (!worth_threads(largest) || largest * crew_.size() <= joins) break;
      make_tier(order, rest[0], 0, true);
      joins -= largest;
    }
  }
  for_each(rest.size(), worth_threads(joins), [&](std::size_t task, std::size_t worker) {
    make_tier(order, rest[task], worker, false);
  });
  double comparisons = 0;
  for (const Tier& tier : tiers_) comparisons += tier.survivors * (16 + tier.end - tier.begin);
  problem_.limits.spend(0.1 * row_size * comparisons);
  assemble(order, out);

  for (const Tier& tier : tiers_) report.top_score = std::max(report.top_score, tier.score);
  for (const auto& worker : crew_) {
    report.largest_absorbed = std::max(report.largest_absorbed, worker->thinner.largest_absorbed());
    report.joins += std::exchange(worker->sieve_joins, 0);
  }
  return report;
}

// An entry can only be dominated by one that does as well in the typical context, which rules out
// most tiers without a look at their entries.
void FrontMaker::assemble(const Order& order, Front& out) {
  const Side& side = problem_.layout.sides[order.side];
  const std::vector<double>& typical = problem_.layout.sides[opposite(order.side)].typical_vector;
  std::erase_if(tier_order_, [&](std::uint32_t i) { return tiers_[i].begin == tiers_[i].end; });
  if (order.tiers != 0 && tier_order_.size() > order.tiers) {
    std::ranges::nth_element(tier_order_, tier_order_.begin() + order.tiers, {},
                             [&](std::uint32_t i) { return std::pair(-tiers_[i].score, i); });
    tier_order_.resize(order.tiers);
  }
  std::ranges::sort(tier_order_, [&](std::uint32_t a, std::uint32_t b) {
    return std::ranges::lexicographical_compare(use(a), use(b));
  });
  out.reset(side, use_size_);
  top_typical_.clear();
  if (rivals_.size() < tier_order_.size()) rivals_.resize(tier_order_.size());
  Ticker ticker(problem_.limits);

  for (const std::uint32_t index : tier_order_) {
    const Front& made = crew_[tiers_[index].maker]->thinner.made();
    thriftier_.clear();
    for (std::size_t tier = out.tier_count(); tier-- > 0;) {
      ticker.tick();
      if (std::ranges::equal(out.use(tier), use(index), std::less_equal<>())) {
        thriftier_.push_back(static_cast<std::uint32_t>(tier));
      }
    }
    entries_.clear();
    double top = Incumbent::none;
    for (std::uint32_t entry = tiers_[index].begin; entry < tiers_[index].end; ++entry) {
      ticker.tick();
      const double* row = made.row(entry);
      const double score = std::inner_product(typical.begin() + 1, typical.end(), row + 1, row[0]);
      const auto dominates = [&](std::uint32_t tier) {
        if (top_typical_[tier] < score) return false;
        Rivals& rivals = rivals_[tier];
        while (rivals.size() < out.tier_starts[tier + 1] - out.tier_starts[tier]) {
          rivals.add(out.row(out.tier_starts[tier] + rivals.size()));
        }
        return rivals.nearest(problem_.kernels, row, 0, rivals.size()).shortfall <= 0;
      };
      if (std::ranges::any_of(thriftier_, dominates)) continue;
      entries_.push_back(entry);
      top = std::max(top, score);
    }
    if (entries_.empty()) continue;
    rivals_[out.tier_count()].reset(side.groups);
    top_typical_.push_back(top);
    out.add_tier(use(index), made, entries_, typical);
  }
  out.seal();
}

}  // namespace oddsmith::fronts
