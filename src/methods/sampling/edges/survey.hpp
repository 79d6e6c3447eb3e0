#pragma once

#include <vector>

#include "methods/sampling/estimate.hpp"
#include "methods/sampling/worlds.hpp"

namespace oddsmith::sampling {

/// Sums that threads add to. They are whole numbers inside, so the order of adding does not matter.
class SharedSums {
 public:
  /// No amount is above `largest`. Amounts are rounded up, to 2^-36 of that.
  SharedSums(std::size_t count, std::size_t workers, double largest, const Limits& limits);
  void add(std::size_t worker, std::size_t index, double amount) {
    sums_[worker][index] += static_cast<std::uint64_t>(std::ceil(amount * scale_));
  }
  [[nodiscard]] std::vector<double> means(std::uint64_t samples) const;

 private:
  std::vector<std::vector<std::uint64_t>> sums_;
  double scale_;
};

/// Weighs what a search would gain if it got to a vertex that it has not reached.
class alignas(64) Lookout {
 public:
  /// Call it after each `reach`.
  void forget(const Worlds& worlds);
  /// Along one-way links it looks only a short way, unless it `looks_far`.
  [[nodiscard]] double beyond(Vertex start, std::size_t group, const Worlds& worlds,
                              Worlds::Search& search, bool looks_far = false);

 private:
  Marks known_;
  Marks seen_;
  std::vector<double> sights_;
  std::vector<Vertex> queue_;
};

/// How a plan does on the first worlds of a stream.
struct Survey {
  double value = 0;
  double work = 0;
  std::vector<double> gains;    ///< By choice: about what making it too would add.
  std::vector<double> uses;     ///< By choice: the weight that was reached through it.
  std::vector<double> chances;  ///< By target, group after group, if those are counted.
};

class Surveyor {
 public:
  Surveyor(const Worlds& worlds, std::size_t workers, bool counts_targets);

  /// The plan's value in one world. `made` must outlive the result.
  [[nodiscard]] Draw value_of(const std::vector<std::uint8_t>& made);
  /// Throws: LimitReached.
  [[nodiscard]] Survey survey(const Plan& plan, std::uint64_t stream, std::uint64_t count,
                              const Context& context);

 private:
  void add_gains(std::size_t group, std::size_t worker, SharedSums& gains);
  void add_uses(std::size_t group, std::size_t worker, SharedSums& uses);

  const Worlds& worlds_;
  bool counts_targets_;
  std::vector<Worlds::Search> searches_;
  std::vector<Lookout> lookouts_;
  std::vector<std::vector<double>> through_;
};

}  // namespace oddsmith::sampling
