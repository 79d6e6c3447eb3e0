#pragma once

#include <optional>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/settings.hpp"
#include "methods/sampling/simulation.hpp"

namespace oddsmith::sampling {

struct Cheapest {
  /// A plan whose interval lies at or above the value, if one was found.
  std::optional<Answer> answer;
  double least_cost = 0;      ///< No cheaper plan reaches the value.
  bool out_of_reach = false;  ///< No plan within the budget does.
  Stop stopped = Stop::none;
};

/// What the user asks of a search.
struct Aim {
  std::optional<double> gap = {};
  std::optional<double> constant = {};  ///< As in a `Request`.
  Report report = {};
};

/// Answers questions about one problem from samples. For one seed, the same questions get the same
/// answers on any number of threads, unless a limit comes. Intervals and bounds each hold with the
/// settings' confidence.
class Sampler {
 public:
  /// The problem and the limits outlive the sampler. All questions throw LimitReached if a limit
  /// comes while the first of them sets up.
  Sampler(const Selection& selection, const SamplingSettings& settings, std::uint64_t seed,
          std::size_t threads, const Limits& limits);

  /// With a gap or a time limit, a whole slice may take more than the usual effort.
  [[nodiscard]] Answer best(double budget, const Slice& slice, const Aim& aim = {});
  /// As `Chooser::search`. It takes so much work.
  [[nodiscard]] Answer search(double budget, const Slice& slice, double work, double gap);
  [[nodiscard]] Cheapest cheapest(double value, double budget, const Slice& slice);
  /// Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Slice& slice);
  /// With a `level`, it is enough to know whether the value reaches that.
  [[nodiscard]] Answer score(const Plan& plan, const Slice& slice,
                             std::optional<double> level = {});
  /// Whether the whole interval does, with no benefit of the doubt from rounding.
  [[nodiscard]] bool reaches(const Estimate& estimate, double level) const;

  /// Leaves them empty if a limit has come and they would take long.
  [[nodiscard]] Chances chances(const Plan& plan, const Slice& slice);
  /// As effects.hpp has them. Throws: LimitReached.
  [[nodiscard]] std::vector<double> effects(const Plan& plan, const Slice& slice);
  /// What the plan loses in each of some worlds, the most first. Throws: LimitReached.
  [[nodiscard]] std::vector<double> losses(const Plan& plan, const Slice& slice);
  /// A local search on whole worlds, for a plan in which each of the `others` is worth its floor
  /// too. It promises nothing.
  [[nodiscard]] Plan adjust(const Plan& start, double budget, const Plan& candidates,
                            std::span<const std::pair<Selection, double>> others,
                            const Slice& slice);

 private:
  [[nodiscard]] double surely(double level) const;
  [[nodiscard]] Answer choose(const Request& request, const Slice& slice, double work);
  [[nodiscard]] Chooser& chooser();
  [[nodiscard]] Context context(const Limits& limits, double work) {
    return {limits, workers_, work, settings_.vector_bits, work_};
  }

  const Selection& selection_;
  SamplingSettings settings_;
  const Limits& limits_;
  Workers workers_;
  bool chooses_seeds_;
  double work_;
  std::uint64_t seed_;
  Random streams_;
  std::uint64_t rough_stream_;
  std::optional<Chooser> chooser_;
};

}  // namespace oddsmith::sampling
