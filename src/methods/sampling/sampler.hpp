#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/settings.hpp"

namespace oddsmith::sampling {

struct Cheapest {
  /// A plan whose interval lies at or above the value, if one was found.
  std::optional<Answer> answer;
  double least_cost = 0;      ///< No cheaper plan reaches the value.
  bool out_of_reach = false;  ///< No plan within the budget does.
  Stop stopped = Stop::none;
};

/// Answers questions about one problem from samples. For one seed, the same questions get the same
/// answers on any number of threads, unless a limit comes. Intervals and bounds each hold with the
/// settings' confidence.
class Sampler {
 public:
  /// The problem and the limits outlive the sampler. Throws: LimitReached.
  Sampler(const Selection& selection, const SamplingSettings& settings, std::uint64_t seed,
          std::size_t threads, const Limits& limits);

  [[nodiscard]] Answer best(double budget, const Slice& slice);
  [[nodiscard]] Cheapest cheapest(double value, double budget, const Slice& slice);
  /// Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Slice& slice);
  [[nodiscard]] Estimate score(const Plan& plan, const Slice& slice);
  /// What the plan adds to making no choice.
  [[nodiscard]] Estimate gain(const Plan& plan, const Slice& slice);

  /// Rough probabilities of being reached.
  struct Chances {
    std::vector<double> targets;   ///< Group after group.
    std::vector<double> vertices;  ///< From the first group's sources.
  };
  /// Leaves them empty if a limit has come and they would take long.
  [[nodiscard]] Chances chances(const Plan& plan, const Slice& slice);

 private:
  [[nodiscard]] Answer choose(double budget, double risk, double epsilon, const Slice& slice);

  const Selection& selection_;
  SamplingSettings settings_;
  const Limits& limits_;
  Workers workers_;
  double work_;
  Random streams_;
  std::uint64_t rough_stream_;
  std::unique_ptr<Chooser> chooser_;
};

}  // namespace oddsmith::sampling
