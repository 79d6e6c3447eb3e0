#include <bit>

#include "methods/inference/proofs.hpp"
#include "methods/inference/worlds.hpp"
#include "methods/sampling/confidence.hpp"
#include "solve/infer/infer.hpp"
#include "solve/precision/audit.hpp"

namespace oddsmith::inference {
namespace {

constexpr double work_of_samples = 1e9;
constexpr double steps_of_proofs = 2e8;
constexpr std::uint64_t enough_worlds = 100'000'000;
constexpr std::size_t most_bounded_by_proofs = 200;
constexpr double rounding_of_proofs = 1e-12;

using Range = std::pair<double, double>;

struct Counts {
  std::uint64_t drawn = 0;
  std::uint64_t kept = 0;
  std::vector<std::uint64_t> hits;
};

/// When it stops does not depend on the hits, so those are binomial.
Counts count_worlds(const Model& model, const Job& job, const Limits& limits, double work) {
  Counts counts{0, 0, std::vector<std::uint64_t>(model.queries.size())};
  const Stop stop = attempt([&] {
    inference::Worlds worlds(model, job.options().seed, limits);
    for (; work > 0 && counts.kept < enough_worlds; work -= worlds.work()) {
      const std::uint64_t kept = worlds.draw();
      counts.drawn += 64;
      counts.kept += std::popcount(kept);
      for (std::size_t query = 0; query < counts.hits.size() && kept != 0; ++query)
        counts.hits[query] += std::popcount(kept & worlds.holds(model.queries[query].event));
    }
  });
  if (stop == Stop::interrupt) throw LimitReached(stop);
  return counts;
}

/// From the worlds of the evidence with the query, and those without.
Range bound_by_proofs(const Model& model, Literal query, const Limits& limits, double steps) {
  std::array<std::pair<Probability, Probability>, 2> masses{{{0, 1}, {0, 1}}};
  for (std::size_t side = 0; side < (model.evidence.empty() ? 1 : 2); ++side) {
    std::vector<Literal> goal{side == 0 ? query : ~query};
    for (const NamedEvent& known : model.evidence) goal.push_back(known.event);
    const Limits own(limits, limits.seconds_left() / (side == 0 && goal.size() > 1 ? 2 : 1));
    std::optional<inference::Proofs> proofs;
    const Stop stop = attempt([&] {
      proofs.emplace(model.formula, goal, own);
      for (double left = steps; proofs->next(left);) continue;
    });
    if (stop == Stop::interrupt) throw LimitReached(stop);
    if (proofs) masses[side] = {proofs->least(), proofs->most()};
  }
  const auto [with, without] = masses;
  const auto share = [](Probability own, Probability other, double if_none) {
    return own + other > 0 ? static_cast<double>(own / (own + other)) : if_none;
  };
  const Range found = model.evidence.empty() ? Range(with)
                                             : Range(share(with.first, without.second, 0),
                                                     share(with.second, without.first, 1));
  return {found.first * (1 - rounding_of_proofs),
          std::min(1.0, found.second * (1 + rounding_of_proofs))};
}

}  // namespace

Posteriors infer_roughly(const Model& model, const Known& known, double effort, const Job& job) {
  const SamplingSettings& settings = job.tuning().sampling;
  const Limits& limits = job.limits();
  const Counts counts = count_worlds(model, job, Limits(limits, 0.5 * limits.seconds_left()),
                                     effort * work_of_samples);
  const auto open = static_cast<double>(
      std::ranges::count_if(known.chances, [](const auto& each) { return !each; }));
  const double risk = (1 - settings.confidence) / (2 * std::max(open, 1.0));
  const double seconds = 0.6 * limits.seconds_left() / std::max(open, 1.0);
  Posteriors found;
  found.guarantee = Guarantee::certain;
  for (std::size_t query = 0; query < model.queries.size(); ++query) {
    if (const std::optional<Wide>& chance = known.chances[query]) {
      found.queries.push_back(query_result(model.queries[query].name, *chance));
      found.bounds.emplace_back(chance->value(), chance->value());
      continue;
    }
    Range range{0, 1};
    if (open <= most_bounded_by_proofs)
      range = bound_by_proofs(model, model.queries[query].event, Limits(limits, seconds),
                              effort * steps_of_proofs / open);
    double estimate = (range.first + range.second) / 2;
    if (counts.kept > 0) {
      const auto hits = static_cast<double>(counts.hits[query]);
      const auto all = static_cast<double>(counts.kept);
      const Range sampled{1 - sampling::binomial_limit(all - hits, counts.kept, risk),
                          sampling::binomial_limit(hits, counts.kept, risk)};
      if (sampled.second - sampled.first < (range.second - range.first) / 2) {
        range = {std::clamp(sampled.first, range.first, range.second),
                 std::clamp(sampled.second, range.first, range.second)};
        found.guarantee = Guarantee::statistical;
        found.confidence = settings.confidence;
      }
      estimate = std::clamp(hits / all, range.first, range.second);
    }
    found.queries.push_back({model.queries[query].name, estimate});
    found.bounds.push_back(range);
  }
  return found;
}

}  // namespace oddsmith::inference
