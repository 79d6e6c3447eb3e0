#pragma once

#include <vector>

#include "methods/sampling/reach_kernel.hpp"

namespace oddsmith::sampling {

/// Rough probabilities of being reached.
struct Chances {
  std::vector<double> targets;   ///< Group after group.
  std::vector<double> vertices;  ///< From the first group's sources.
};

/// Counts what one plan reaches in whole worlds, a batch at a time.
class Simulation {
 public:
  /// If it `compares`, each world is also tried with nothing chosen. Throws: LimitReached.
  Simulation(const Selection& selection, const Plan& plan, bool compares, std::uint64_t stream,
             const Context& context);

  /// Adds so many worlds or, if that is over a batch, the whole batches among them. At a limit it
  /// throws LimitReached, and keeps the counts that it had.
  void run(std::uint64_t worlds, const Context& context);
  /// How many to add next, or 0 if the work is not enough. It starts with a few, as worlds that
  /// share no paths cost as much in one batch as apart.
  [[nodiscard]] std::uint64_t next_run(double work) const;
  /// Adds worlds for about so much work, and returns its runs. A limit ends it early.
  std::vector<std::uint64_t> run_for(double work, const Context& context);

  [[nodiscard]] std::uint64_t worlds() const { return count_; }
  [[nodiscard]] double work() const { return work_; }
  /// The mean weight that is reached with the plan, and without.
  [[nodiscard]] double value() const { return total_.value / static_cast<double>(worlds()); }
  [[nodiscard]] double baseline() const { return total_.baseline / static_cast<double>(worlds()); }
  /// Requires: it does not compare, and has worlds.
  [[nodiscard]] Chances chances() const;

 private:
  struct Sums {
    double value = 0;
    double baseline = 0;
    double work = 0;
  };

  void simulate(const WorldBits& all, Batch& batch, std::vector<std::uint64_t>& hits, Sums& sums,
                const Limits& limits) const;
  [[nodiscard]] double weight_reached(std::size_t group, const Batch& batch) const;

  const Selection& selection_;
  Worlds worlds_;
  Strategy made_;
  bool compares_;
  std::uint64_t stream_;
  ReachKernel kernel_;
  std::vector<Batch> scratch_;  // By worker.
  std::uint64_t batches_ = 0;
  std::uint64_t count_ = 0;
  double work_ = 0;
  Sums total_;
  // In how many worlds each is reached: the vertices in the first group, and then the targets of
  // the later ones.
  std::vector<std::uint64_t> hits_;
};

}  // namespace oddsmith::sampling
