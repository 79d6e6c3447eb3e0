#pragma once

#include "methods/sampling/estimate.hpp"
#include "methods/sampling/reach_kernel.hpp"

namespace oddsmith::sampling {

/// Tells what a plan loses in each of many whole worlds, under any measure: what it falls short of
/// the total weight. One stream gives the same worlds for every plan.
class Judge {
 public:
  /// If it `draws_scenarios`, a world lies in one of them. Otherwise it has a part in each.
  Judge(const Selection& selection, bool draws_scenarios, const Context& context);

  /// Of so many batches, on all threads. Both throw LimitReached, and return the work.
  double run(const Plan& plan, std::uint64_t stream, std::uint64_t batches,
             std::vector<double>& losses, const Context& context);
  /// Likewise, on one worker.
  double run_on(std::size_t worker, const Plan& plan, std::uint64_t stream, std::uint64_t batches,
                std::vector<double>& losses, const Limits& limits);

  /// The most that a world can lose, and the work of a batch with nothing chosen.
  [[nodiscard]] double range() const { return total_; }
  [[nodiscard]] double work_a_batch(const Context& context);
  /// The mean loss or, for a selection with a tail, that of the worst worlds. It reorders them.
  [[nodiscard]] double mean_of(std::vector<double>& losses) const;

 private:
  struct alignas(64) Scratch {
    Batch batch;
    std::vector<double> reached;  // By scenario: by world, and last in all of them.
  };

  double judge(Scratch& scratch, const Strategy& made, std::uint64_t seed, std::span<double> losses,
               const Limits& limits) const;
  void add_group(Scratch& scratch, std::size_t group) const;

  const Selection& selection_;
  Worlds worlds_;
  ReachKernel kernel_;
  double total_;
  std::vector<double> scenarios_;
  std::vector<Scratch> scratch_;
  double work_a_batch_ = 0;
};

}  // namespace oddsmith::sampling
