#pragma once

#include "methods/sampling/seeds/coverage.hpp"
#include "methods/sampling/seeds/reverse.hpp"

namespace oddsmith::sampling {

/// How the sets of a pool grew, as if none had been dropped, and as means over its draws.
struct Growth {
  /// By depth: the share of the sets that come to it, and the work that is done there.
  std::array<double, depths> entered{};
  std::array<double, depths> work{};
  /// The share that end there, and are missed by a plan that had no sight of them.
  std::array<double, depths> missed{};

  [[nodiscard]] double work_a_draw(const Thinning& thinning) const;
  /// Of what that plan misses in one draw.
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance(const Thinning& thinning) const;
  /// So many whole worlds tell the gains as well as one set for each target does.
  [[nodiscard]] double worlds_a_round(const Thinning& thinning) const;
  /// Large sets are dear, and tell little if the plan meets them anyway. It leaves enough of them
  /// that so many `draws` show whether it does.
  [[nodiscard]] Thinning thinning(double draws) const;
};

/// Reverse-reachable sets. A **closed** choice, which is too poor to be picked, is credited with
/// its sets as if it were alone in them. That can only overrate it, and keeps the pool small.
class SetPool {
 public:
  /// All of this is settled before a look at the sets.
  struct Recipe {
    std::uint64_t draws = 0;
    Thinning thinning = {};
    std::vector<std::uint8_t> is_closed;  ///< By choice.
    double tilt = 1;                      ///< Of the bound, which is tightest if the best plan
    double missed = 1;                    ///< misses this share of the sampled mass.
  };

  /// Throws: LimitReached.
  SetPool(const Selection& selection, const ReverseSampler& sampler, Recipe its_recipe,
          const Plan& plan, std::uint64_t stream, const Context& context);

  /// Calls `visit(choices, depth)` for each set that is stored. Throws: LimitReached.
  template <class Visit>
  void for_sets(const Limits& limits, Visit visit) const {
    for (const std::vector<std::uint32_t>& part : parts_) {
      limits.spend(3.0 * static_cast<double>(part.size()));
      for (const std::uint32_t* at = part.data(); at != part.data() + part.size();) {
        const std::span choices(at + 1, *at / depths);
        visit(choices, *at % depths);
        at += 1 + choices.size();
      }
    }
  }

  /// The weight of a set that counts once.
  [[nodiscard]] double quantum() const { return quantum_; }
  /// What comes on top of the most that a plan has in `optimistic` amounts, for a bound on the best
  /// plan that is wrong with this chance.
  [[nodiscard]] double excess(double risk) const;

  Recipe recipe;
  /// Here the weights go by depth. The estimate is right on average for a plan of open choices.
  Amounts estimate;
  Amounts optimistic;
  /// Strong choices in a giant component. A plan that meets its few whole sets without them may
  /// just be lucky, so a search should credit each with the weight of one more such set.
  Plan sentinels;
  double sentinel_weight = 0;
  Growth growth;
  double work = 0;
  std::size_t sets = 0;
  std::size_t bytes = 0;

 private:
  struct Part;
  void weigh(const Selection& selection, const ReverseSampler& sampler,
             const std::array<double, depths>& whole, std::span<const std::uint32_t> alone);
  void find_sentinels(const Selection& selection, const ReverseSampler& sampler,
                      const Limits& limits);

  std::vector<std::vector<std::uint32_t>> parts_;  // Each set's size and depth, and its choices.
  double quantum_;
};

}  // namespace oddsmith::sampling
