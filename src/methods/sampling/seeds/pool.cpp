#include "methods/sampling/seeds/pool.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "methods/sampling/estimate.hpp"

namespace oddsmith::sampling {
namespace {

constexpr int most_bits = 30;
/// The largest sets keep at least this share of the work, and are at least so many.
constexpr double share_of_largest = 0.2;
constexpr double fewest_of_largest = 12;
constexpr std::size_t most_sentinels = 8;

double times(int bits) { return static_cast<double>(std::uint64_t{1} << bits); }

Thinning capped(Thinning thinning, int most) {
  for (std::uint8_t& bits : thinning) bits = std::min<std::uint8_t>(bits, most);
  return thinning;
}

}  // namespace

double Growth::work_a_draw(const Thinning& thinning) const {
  double total = 0;
  for (std::size_t depth = 0; depth < depths; ++depth)
    total += work[depth] / times(thinning[depth]);
  return total;
}

double Growth::mean() const { return std::min(1.0, std::reduce(missed.begin(), missed.end())); }

// A missed set adds to the gains of all its members. A world has it for all its targets at once.
double Growth::worlds_a_round(const Thinning& thinning) const {
  double in_worlds = 1e-18;
  double in_sets = 1e-18;
  for (int depth = 0; depth < static_cast<int>(depths); ++depth) {
    const double size = 1.5 * times(depth);
    in_worlds += missed[depth] * size * size;
    in_sets += missed[depth] * size * times(thinning[depth]);
  }
  return std::max(0.5, in_worlds / in_sets);
}

double Growth::variance(const Thinning& thinning) const {
  double total = mean() * (1 - mean());
  for (std::size_t depth = 0; depth < depths; ++depth)
    total += missed[depth] * (times(thinning[depth]) - 1);
  return total;
}

// Importance sampling would keep the root of the share that is missed. This keeps somewhat more.
Thinning Growth::thinning(double draws) const {
  Thinning steep{};
  double deeper = mean();
  std::size_t seen = depths;  // The first depth at which nothing is known.
  while (seen > 6 && work[seen - 1] == 0) --seen;
  for (std::size_t depth = 1; depth < depths; ++depth) {
    deeper = std::max(0.0, deeper - missed[depth - 1]);
    const double wanted = std::log2(mean() * entered[depth] / (deeper + 1e-18) + 1e-9) / 2 - 0.5;
    const double last = steep[depth - 1];
    const double bits = depth >= seen ? last : std::clamp(std::floor(wanted), last, last + 2);
    steep[depth] = static_cast<std::uint8_t>(std::min<double>(most_bits, bits));
  }
  const auto leaves_enough = [&](int most) {
    const std::size_t first = std::ranges::lower_bound(steep, most) - steep.begin();
    const double largest = std::reduce(work.begin() + first, work.end()) / times(most);
    return largest >= share_of_largest * work_a_draw(capped(steep, most)) &&
           draws * entered[first] >= fewest_of_largest * times(most);
  };
  int most = steep.back();
  while (most > 0 && !leaves_enough(most)) --most;
  Thinning result = capped(steep, most);
  // A set that outgrows all that were seen may be a giant, so it is thinned by its size.
  for (std::size_t depth = seen; depth < depths; ++depth) {
    const bool can_thin = draws >= fewest_of_largest * times(result[depth - 1] + 1);
    result[depth] = result[depth - 1] + (can_thin ? 1 : 0);
  }
  return result;
}

struct alignas(64) SetPool::Part {
  Growth growth;
  std::array<double, depths> whole{};
  std::size_t sets = 0;
};

SetPool::SetPool(const Selection& selection, const ReverseSampler& sampler, Recipe its_recipe,
                 const Plan& plan, std::uint64_t stream, const Context& context)
    : recipe(std::move(its_recipe)),
      parts_(max_parts),
      quantum_(recipe.draws == 0 ? 0 : sampler.sampled_mass() / static_cast<double>(recipe.draws)) {
  const Strategy made = selection.marks(plan);
  const Thinning& thinning = recipe.thinning;
  const std::uint8_t* is_closed = recipe.is_closed.data();
  std::vector<Part> tallies(max_parts);
  std::vector<ReverseSampler::Scratch> scratch(context.workers.count());
  std::vector<std::vector<std::uint32_t>> alone(scratch.size(),
                                                std::vector<std::uint32_t>(made.size()));
  const auto run = [&](std::size_t part, std::uint64_t from, std::uint64_t to, std::size_t worker) {
    ReverseSampler::Draws draws(sampler, from, recipe.draws, stream, scratch[worker],
                                context.limits);
    Part& tally = tallies[part];
    std::uint32_t* counts = alone[worker].data();
    LargeArray<std::uint32_t> stored;
    std::size_t end = 0;
    for (; from < to; ++from) {
      if (draws.next(nullptr, thinning) != ReverseSampler::Draws::Fate::whole) continue;
      const std::span<const std::uint32_t> choices = draws.choices();
      if (end + choices.size() + 2 > stored.size()) stored.resize(2 * (end + choices.size() + 512));
      std::uint32_t* set = &stored[end + 1];
      // A set that counts many times would overrate a closed choice by far.
      const std::uint32_t is_light = thinning[draws.depth()] == 0 ? 1 : 0;
      std::uint32_t size = 0;
      std::uint8_t is_met = 0;
      for (const std::uint32_t choice : choices) {
        const std::uint32_t is_apart = is_closed[choice] & is_light;
        is_met |= made[choice];
        counts[choice] += is_apart;
        set[size] = choice;
        size += 1 - is_apart;
      }
      ++tally.whole[draws.depth()];
      tally.growth.missed[draws.depth()] += 1 - is_met;
      if (size == 1 && is_light == 1) ++counts[set[0]];
      if (size <= is_light) continue;
      stored[end] = static_cast<std::uint32_t>(size * depths + draws.depth());
      end += 1 + size;
      ++tally.sets;
    }
    parts_[part].assign(stored.data(), stored.data() + end);
    tally.growth.entered = draws.entered;
    tally.growth.work = draws.work;
  };
  for_parts(0, recipe.draws, context.workers, run);

  std::array<double, depths> whole{};
  for (std::size_t part = 0; part < max_parts && recipe.draws > 0; ++part) {
    const Part& tally = tallies[part];
    for (std::size_t depth = 0; depth < depths; ++depth) {
      const auto each = [&](std::size_t at) {
        return times(thinning[at]) / static_cast<double>(recipe.draws);
      };
      growth.entered[depth] += tally.growth.entered[depth] * each(depth == 0 ? 0 : depth - 1);
      growth.work[depth] += tally.growth.work[depth] * each(depth);
      growth.missed[depth] += tally.growth.missed[depth] * each(depth);
      work += tally.growth.work[depth];
      whole[depth] += tally.whole[depth];
    }
    sets += tally.sets;
    bytes += parts_[part].size() * sizeof(std::uint32_t);
  }
  for (std::size_t worker = 1; worker < alone.size(); ++worker)
    std::ranges::transform(alone[0], alone[worker], alone[0].begin(), std::plus());
  weigh(selection, sampler, whole, alone[0]);
  find_sentinels(selection, sampler, context.limits);
}

// docs/seeds.md derives the optimistic amounts.
void SetPool::weigh(const Selection& selection, const ReverseSampler& sampler,
                    const std::array<double, depths>& whole, std::span<const std::uint32_t> alone) {
  const double mass = sampler.sampled_mass();
  const double tilt = recipe.tilt;
  const double factor = (1 + tilt * recipe.missed) / tilt;
  estimate.base = sampler.exact_base() + mass;
  optimistic.base =
      estimate.base + mass * (factor * std::log1p(tilt * recipe.missed) - recipe.missed);
  for (std::size_t depth = 0; depth < depths; ++depth) {
    const double count = times(recipe.thinning[depth]);
    estimate.base -= whole[depth] * estimate.weights.emplace_back(quantum_ * count);
    optimistic.base -= whole[depth] * optimistic.weights.emplace_back(quantum_ * factor *
                                                                      std::log1p(tilt * count));
  }
  for (Amounts* amounts : {&estimate, &optimistic}) {
    amounts->singles = sampler.exact_gains();
    for (std::uint32_t choice = 0; choice < alone.size(); ++choice)
      amounts->singles[choice] += amounts->weights[0] * alone[choice] - selection.price(choice);
  }
}

double SetPool::excess(double risk) const {
  const double rounding = rounding_of_chances * quantum_ * static_cast<double>(recipe.draws);
  return rounding - quantum_ * std::log(risk) * (1 / recipe.tilt + recipe.missed);
}

void SetPool::find_sentinels(const Selection& selection, const ReverseSampler& sampler,
                             const Limits& limits) {
  std::uint8_t heaviest = 3;
  std::map<std::uint32_t, std::size_t> votes;
  std::size_t voters = 0;
  for_sets(limits, [&](std::span<const std::uint32_t> choices, std::size_t depth) {
    if (recipe.thinning[depth] < heaviest) return;
    if (std::exchange(heaviest, recipe.thinning[depth]) < recipe.thinning[depth]) {
      votes.clear();
      voters = 0;
    }
    ++voters;
    ++votes[std::ranges::max(choices, {}, [&](std::uint32_t choice) {
      return std::pair(yield(sampler.promise()[choice], selection.costs[choice]), choice);
    })];
  });
  for (const auto& [choice, count] : votes) {
    if (count * most_sentinels >= voters) sentinels.push_back(choice);
  }
  if (voters > 0) sentinel_weight = quantum_ * times(heaviest);
}

}  // namespace oddsmith::sampling
