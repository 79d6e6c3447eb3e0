#pragma once

#include "methods/sampling/sampler.hpp"

namespace oddsmith::sampling {

/// Finds plans that meet a selection's requirements. With the settings' confidence, the plan that
/// it returns meets them all. Its arguments outlive it, and `sampler` is the selection's.
class Compliance {
 public:
  struct Found {
    std::optional<Answer> answer;
    std::vector<Estimate> levels;  ///< By requirement.
    double bound = unlimited;      ///< On the value or, for `cheapest`, on minus the cost.
    bool is_impossible = false;
    Stop stopped = Stop::none;
  };

  Compliance(const Selection& selection, Sampler& sampler, const SamplingSettings& settings,
             std::uint64_t seed, std::size_t threads, const Limits& limits)
      : selection_(selection),
        sampler_(sampler),
        settings_(settings),
        seeds_(member(seed, 3)),
        threads_(threads),
        limits_(limits) {}

  /// As a sampler's.
  [[nodiscard]] Found best(double budget, const Slice& slice, const Aim& aim);
  [[nodiscard]] Found cheapest(double value, double budget, const Slice& slice);
  /// What a plan reaches of one requirement, as precisely as it takes to tell whether that is met.
  [[nodiscard]] std::pair<Estimate, bool> level(const Plan& plan, std::size_t requirement,
                                                const Slice& slice);

 private:
  /// A plan, and those requirements that it is not shown to meet.
  struct Trial {
    Plan plan;
    std::vector<Estimate> levels = {};
    std::vector<std::size_t> unmet = {};
  };

  [[nodiscard]] Sampler sampler_of(const Selection& other);
  [[nodiscard]] Selection of_requirement(const Selection& base, std::size_t requirement) const;
  [[nodiscard]] Trial tried(Plan plan, const Slice& slice, const Trial* part = nullptr);
  [[nodiscard]] std::optional<Trial> cover(double budget, const Slice& slice, Found& found);
  void offer(const Trial& trial, const Slice& slice, Found& found);
  void adjust(const std::vector<Plan>& starts, double budget, const Slice& slice, Found& found);
  void sharpen(Found& found, const Slice& slice);
  void price(Trial trial, double scale, double budget, const Slice& slice, Found& found);

  const Selection& selection_;
  Sampler& sampler_;
  const SamplingSettings& settings_;
  Random seeds_;
  std::size_t threads_;
  const Limits& limits_;
};

}  // namespace oddsmith::sampling
