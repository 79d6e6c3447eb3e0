#include "methods/inference/estimates.hpp"

#include <bit>
#include <cmath>

#include "methods/inference/proposal.hpp"
#include "methods/inference/worlds.hpp"
#include "methods/sampling/confidence.hpp"

namespace oddsmith::inference {
namespace {

constexpr std::uint64_t enough_worlds = 100'000'000;
constexpr int stakes = 12;
/// Where a few worlds have all the weight, the plain mean of the proposals is the better guess. It
/// counts as so many worlds.
constexpr long double worth_of_the_plain_mean = 10;

struct WeightSums {
  long double weights = 0;
  long double squares = 0;
  double count = 0;

  void add(long double weight) {
    weights += weight;
    squares += weight * weight;
    ++count;
  }
};

/// At the true share p, each world's y = weight × (holds − p) has the mean 0, and is at least −1.
/// So Π (1 + stake × y) never passes 1 / risk, except with that chance (Ville). Its logarithm is at
/// least stake × Σ y − c × Σ y² (Fan, Grama and Liu), a parabola in p whose root is the limit.
double least_share(const WeightSums& with, const WeightSums& without, double risk) {
  const long double surprise = std::log(stakes / risk);
  long double least = 0;
  for (int index = 0; index < stakes; ++index) {
    const long double stake = index == 0 ? 0.9 : std::ldexp(1.4, -index);
    const long double c = -std::log1p(-stake) - stake;
    const long double at_zero = stake * with.weights - c * with.squares - surprise;
    if (at_zero <= 0) continue;
    const long double slope = stake * (with.weights + without.weights) - 2 * c * with.squares;
    const long double bend = c * (with.squares + without.squares);
    least = std::max(least, 2 * at_zero / (slope + std::sqrt(slope * slope + 4 * bend * at_zero)));
  }
  return static_cast<double>(least);
}

Estimate share_of(const WeightSums& with, const WeightSums& without, double risk) {
  const long double weights = with.weights + without.weights;
  const long double squares = with.squares + without.squares;
  const long double worth = squares > 0 ? weights / squares * weights : 0;
  const long double mean = ((worth > 0 ? worth * with.weights / weights : 0) +
                            worth_of_the_plain_mean * with.count / (with.count + without.count)) /
                           (worth + worth_of_the_plain_mean);
  return {static_cast<double>(mean), least_share(with, without, risk),
          1 - least_share(without, with, risk)};
}

}  // namespace

// When the counting stops does not depend on the hits, so those are binomial.
std::vector<Estimate> Counts::estimates(double risk) const {
  std::vector<Estimate> found;
  for (std::size_t query = 0; query < hits.size() && kept > 0; ++query) {
    const auto own = static_cast<double>(hits[query]);
    const auto all = static_cast<double>(kept);
    found.push_back({own / all, 1 - sampling::binomial_limit(all - own, kept, risk),
                     sampling::binomial_limit(own, kept, risk)});
  }
  return found;
}

Counts count_worlds(const Model& model, double work, std::uint64_t seed, const Limits& limits) {
  Counts counts{0, std::vector<std::uint64_t>(model.queries.size())};
  until_a_limit([&] {
    Worlds worlds(model, seed, limits);
    for (; work > 0 && counts.kept < enough_worlds; work -= worlds.work()) {
      const std::uint64_t kept = worlds.draw();
      counts.kept += std::popcount(kept);
      for (std::size_t query = 0; query < counts.hits.size() && kept != 0; ++query)
        counts.hits[query] += std::popcount(kept & worlds.holds(model.queries[query].event));
    }
  });
  return counts;
}

std::vector<Estimate> weigh_proposals(const BeliefNetwork& network, double work, double risk,
                                      std::uint64_t seed, const Limits& limits) {
  std::vector<std::array<WeightSums, 2>> sums(network.events.size());  // Without it, and with it.
  bool has_any = false;
  until_a_limit([&] {
    Proposal proposal(network, work / 2, seed, limits);
    const double work_a_world = proposal.work() + 5 * static_cast<double>(sums.size());
    for (work /= 2; work > 0; work -= work_a_world) {
      const double logarithm = proposal.draw();
      if (std::isinf(logarithm)) continue;
      has_any = true;
      const long double weight = std::exp(static_cast<long double>(logarithm));
      for (std::size_t event = 0; event < sums.size(); ++event)
        sums[event][network.events[event].holds_in(proposal.world()) ? 1 : 0].add(weight);
    }
  });
  std::vector<Estimate> found;
  for (std::size_t event = 0; event < sums.size() && has_any; ++event)
    found.push_back(share_of(sums[event][1], sums[event][0], risk));
  return found;
}

}  // namespace oddsmith::inference
