#include "methods/sampling/seeds/scorer.hpp"

#include <cmath>
#include <numeric>

namespace oddsmith::sampling {
namespace {

constexpr double grace_for_seeds = 0.2;
constexpr std::uint64_t first_draws = 16;
/// However little work is allowed, it goes on until half of the interval is this share of the
/// value.
constexpr double roughest = 0.1;

/// Large sets that were seen to be missed at most this often are thinned, by at most so many bits.
constexpr double seldom_missed = 3e-4;
constexpr double most_bits_to_score = 6;

/// One look at fresh sets. Those that get to a depth may be thinned, all alike.
struct Look {
  std::uint64_t draws = 0;
  std::size_t depth = depths;
  int bits = 0;
  std::array<double, depths> missed = {};
  std::array<double, depths> work = {};

  void take(const ReverseSampler& sampler, const Strategy& made, std::uint64_t stream,
            const Context& context) {
    Thinning thinning{};
    std::fill(thinning.begin() + depth, thinning.end(), bits);
    std::vector<Look> parts(max_parts);
    std::vector<ReverseSampler::Scratch> scratch(context.workers.count());
    const auto run = [&](std::size_t part, std::uint64_t from, std::uint64_t to,
                         std::size_t worker) {
      ReverseSampler::Draws sets(sampler, from, draws, stream, scratch[worker], context.limits);
      Look own;
      for (; from < to; ++from) {
        const bool is_missed =
            sets.next(made.data(), thinning) == ReverseSampler::Draws::Fate::whole;
        own.missed[sets.depth()] += is_missed ? 1 : 0;
      }
      own.work = sets.work;
      parts[part] = own;
    };
    for_parts(0, draws, context.workers, run);
    for (const Look& part : parts) {
      std::ranges::transform(missed, part.missed, missed.begin(), std::plus());
      std::ranges::transform(work, part.work, work.begin(), std::plus());
    }
  }

  /// From a depth on, as if nothing had been thinned.
  [[nodiscard]] double sum(const std::array<double, depths>& amounts, std::size_t first) const {
    double total = 0;
    for (; first < depths; ++first) total += std::ldexp(amounts[first], first < depth ? 0 : bits);
    return total;
  }

  /// Of the share that is met. Small and large sets each have binomial limits of their own.
  [[nodiscard]] Estimate share(double risk) const {
    const auto count = static_cast<double>(draws);
    const double each = bits == 0 ? risk / 2 : risk / 4;
    Estimate met{1, 1, 1, draws};
    const auto take_off = [&](double misses, double weight) {
      met.mean -= weight * misses / count;
      met.low -= weight * binomial_limit(misses, draws, each);
      met.high -= weight * (1 - binomial_limit(count - misses, draws, each));
    };
    take_off(sum(missed, 0) - sum(missed, depth), 1);
    if (bits > 0) take_off(std::ldexp(sum(missed, depth), -bits), std::ldexp(1, bits));
    for (double* end : {&met.mean, &met.low, &met.high}) *end = std::max(0.0, *end);
    return met;
  }

  /// With the thinning that this one suggests.
  [[nodiscard]] Look next() const {
    std::size_t first = 1;
    while (first < depths && sum(missed, first) > seldom_missed * static_cast<double>(draws))
      ++first;
    const double saving = sum(work, first) / (sum(work, 0) - sum(work, first));
    if (draws < 1000 || saving < 3) return {};
    return {0, first, static_cast<int>(std::min(most_bits_to_score, std::log2(saving) + 2))};
  }

  [[nodiscard]] double work_a_draw(const Look& other) const {
    const double deep = sum(work, other.depth);
    return (sum(work, 0) - deep + std::ldexp(deep, -other.bits)) / static_cast<double>(draws);
  }
};

}  // namespace

Score score_seeds(const Selection& selection, const ReverseSampler& sampler, const Plan& plan,
                  const Precision& precision, double risk, std::uint64_t stream,
                  const Context& context) {
  const double total = selection.total_weight();
  const double mass = plan.empty() && sampler.needs_a_seed() ? 0 : sampler.sampled_mass();
  double exact = sampler.exact_base();
  for (const std::uint32_t choice : plan) exact += sampler.exact_gains()[choice];
  Score score{.unfed = {total, total, total}};
  const auto record = [&](const Estimate& met) {
    const auto value = [&](double share) { return std::clamp(exact + mass * share, 0.0, total); };
    const double rounding = 1e-15 * std::sqrt(selection.vertices() + 100.0);
    score.gain = {value(met.mean), value(met.low - rounding_of_chances) * (1 - rounding),
                  std::min(total, value(met.high + rounding_of_chances) * (1 + rounding)),
                  met.samples};
    score.loss = {total - score.gain.mean, total - score.gain.high, total - score.gain.low,
                  met.samples};
  };
  record({0, 0, 1});

  const Grace grace(context.limits, grace_for_seeds);
  const Context within = context.within(grace.limits());
  const Allowance allowance(within);
  const Strategy made = selection.marks(plan);
  Risks looks(risk);
  Random streams(stream);
  bool is_last = false;
  attempt([&] {
    for (Look look{first_draws}; mass > 0;) {
      const double own_risk = looks.take(is_last);
      look.take(sampler, made, streams.next(), within);
      const auto draws = static_cast<double>(look.draws);
      score.work += draws * look.work_a_draw(look);
      const Estimate met = look.share(own_risk);
      record(met);
      const Estimate& value = score.gain;
      const double half = (value.high - value.low) / 2;
      const double away = std::abs(score.loss.mean - precision.loss.value_or(0));
      if (precision.loss ? *precision.loss < score.loss.low || *precision.loss >= score.loss.high
                         : half <= precision.share * value.mean)
        return;
      // The last look has more of the risk than this one, and so a narrower interval.
      const double narrower = (looks.rarity_of_last(0.5) - 1.7) / (-std::log(own_risk / 2) - 1.7);
      const auto needed = [&](double width) {
        return 1.1 * draws * std::pow(half / (width + 1e-300), 2) * std::max(0.3, narrower);
      };
      const double least = precision.loss ? 0
                                          : std::min(needed(roughest * value.mean),
                                                     most_draws_to_guarantee(selection));
      Look next = look.next();
      const double affordable =
          std::max(least, allowance.left(score.work) / look.work_a_draw(next));
      const double wanted = std::min(
          affordable,
          std::max(2 * draws, needed(precision.loss ? 0.7 * away : precision.share * value.mean)));
      if (wanted < 1.5 * draws) return;
      const bool is_known =
          draws * std::min(met.mean, 1 - met.mean) >= 50 && draws >= 4000 && !precision.loss;
      const double most = draws * (is_known ? 1000 : 8);
      is_last = wanted <= most && (!precision.loss || wanted >= affordable);
      next.draws = static_cast<std::uint64_t>(wanted <= most ? wanted : std::min(most, wanted / 4));
      look = next;
    }
  });
  return score;
}

}  // namespace oddsmith::sampling
