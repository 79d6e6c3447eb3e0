#include "methods/sampling/effects.hpp"

#include "methods/sampling/seeds/pool.hpp"

namespace oddsmith::sampling {

std::vector<double> effects_of_seeds(const Selection& selection, const Plan& plan,
                                     std::uint64_t stream, const Context& context) {
  constexpr double most_growth = 30;
  const ReverseSampler sampler(selection, context.limits);
  if (sampler.sampled_mass() == 0) return sampler.exact_gains();
  const auto draw = [&](double count, const Growth& growth) {
    const auto draws = static_cast<std::uint64_t>(count);
    return SetPool(selection, sampler,
                   {draws, growth.thinning(count), Strategy(selection.costs.size())}, plan,
                   member(stream, draws), context);
  };
  SetPool pool = draw(1024, {});
  while (pool.work < context.work / 3) {
    const auto count = static_cast<double>(pool.recipe.draws);
    pool = draw(count * std::min(most_growth, context.work / pool.work), pool.growth);
  }
  const Strategy made = selection.marks(plan);
  std::vector<double> effects = pool.estimate.singles;
  pool.for_sets(context.limits, [&](std::span<const std::uint32_t> set, std::size_t depth) {
    const auto met = std::ranges::count(set, 1, [&](std::uint32_t each) { return made[each]; });
    for (const std::uint32_t choice : met < 2 ? set : set.first(0))
      effects[choice] += made[choice] == met ? pool.estimate.weights[depth] : 0;
  });
  return effects;
}

}  // namespace oddsmith::sampling
