#include "compile/factors/factors.hpp"
#include "methods/inference/estimates.hpp"
#include "methods/inference/proofs.hpp"
#include "solve/infer/infer.hpp"
#include "solve/precision/audit.hpp"

namespace oddsmith::inference {
namespace {

constexpr double work_of_samples = 1e9;
constexpr double share_for_samples = 0.8;
constexpr double share_of_a_trial = 0.05;
constexpr std::uint64_t enough_in_a_trial = 5000;
constexpr double steps_of_proofs = 2e8;
constexpr std::size_t most_bounded_by_proofs = 200;
constexpr double rounding_of_proofs = 1e-12;

using Range = std::pair<double, double>;

/// Plain worlds are far cheaper than proposed ones, so they serve if a trial keeps enough of them.
std::vector<Estimate> estimate(const Model& model, const BeliefNetwork* tables, double work,
                               double risk, const Job& job) {
  const Limits limits(job.limits(), share_for_samples * job.limits().seconds_left());
  Random seeds(job.options().seed);
  const auto is_rare = [&] {
    const Limits trial(limits, share_of_a_trial * limits.seconds_left());
    const double steps = share_of_a_trial * std::min(work, work_of_samples);
    return count_worlds(model, steps, seeds.next(), trial).kept < enough_in_a_trial;
  };
  std::vector<Estimate> found;
  if (!model.evidence.empty() && is_rare()) {
    until_a_limit([&] {
      std::optional<BeliefNetwork> own;
      if (tables == nullptr && (own = query_tables(model, limits))) tables = &*own;
      if (tables != nullptr)
        found = weigh_proposals(reduced(*tables, limits), 3 * work, risk, seeds.next(), limits);
    });
  }
  return found.empty() ? count_worlds(model, work, seeds.next(), limits).estimates(risk) : found;
}

/// From the worlds of the evidence with the query, and those without.
Range bound_by_proofs(const Model& model, Literal query, const Limits& limits, double steps) {
  std::array<std::pair<Probability, Probability>, 2> masses{{{0, 1}, {0, 1}}};
  for (std::size_t side = 0; side < (model.evidence.empty() ? 1 : 2); ++side) {
    std::vector<Literal> goal{side == 0 ? query : ~query};
    for (const NamedEvent& known : model.evidence) goal.push_back(known.event);
    const Limits own(limits, limits.seconds_left() / (side == 0 && goal.size() > 1 ? 2 : 1));
    std::optional<inference::Proofs> proofs;
    until_a_limit([&] {
      proofs.emplace(model.formula, goal, own);
      for (double left = steps; proofs->next(left);) continue;
    });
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

Posteriors infer_roughly(const Model& model, const BeliefNetwork* tables, const Known& known,
                         double effort, const Job& job) {
  const SamplingSettings& settings = job.tuning().sampling;
  const Limits& limits = job.limits();
  const auto open = static_cast<double>(
      std::ranges::count_if(known.chances, [](const auto& each) { return !each; }));
  const double risk = (1 - settings.confidence) / (2 * std::max(open, 1.0));
  const std::vector<Estimate> sampled =
      estimate(model, tables, effort * work_of_samples, risk, job);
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
    double value = (range.first + range.second) / 2;
    if (!sampled.empty()) {
      const auto [mean, low, high] = sampled[query];
      // A certain bound is worth somewhat more than a likely one.
      if (const double width = range.second - range.first;
          high - low < std::max(width / 2, width - 0.1)) {
        range = {std::clamp(low, range.first, range.second),
                 std::clamp(high, range.first, range.second)};
        found.guarantee = Guarantee::statistical;
        found.confidence = settings.confidence;
      }
      value = std::clamp(mean, range.first, range.second);
    }
    found.queries.push_back({model.queries[query].name, value});
    found.bounds.push_back(range);
  }
  return found;
}

}  // namespace oddsmith::inference
