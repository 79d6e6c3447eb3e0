#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuit/kernels.hpp"
#include "methods/fronts/front.hpp"

namespace oddsmith::fronts {

/// Joins × row size from which a second thread gains more than waking it costs.
inline constexpr double usual_parallel_work = 1e5;

/// What all passes work on.
struct Problem {
  const Network& network;
  const Form& objective;
  const Layout& layout;
  const Capacities& capacities;
  const Kernels& kernels;
  const Limits& limits;
  /// By site and option: the objective's direct part.
  std::vector<std::vector<double>> utilities;
  Usage sieve = Usage::automatic;
  double parallel_work = usual_parallel_work;
};

/// How one front is to be made.
struct Order {
  SideId side = 0;
  const Front* left = nullptr;  ///< The operands; none for a site.
  const Front* right = nullptr;
  /// A front of the opposite side. With one, an entry is dropped unless it can beat
  /// `cutoff` together with some entry there.
  const Front* opposite = nullptr;
  double cutoff = 0;
  /// What an entry of a crowded tier may gain by absorbing others. Less crowded tiers get less, but
  /// no less than `least_slack`.
  double slack = 0;
  double least_slack = 0;
  bool lifts = false;  ///< Whether an entry absorbs by being lifted, and not by a bonus.
  /// If not 0, only so many entries are kept in a tier, and the front is not optimistic.
  std::size_t beam = 0;
  std::size_t tiers = 0;  ///< Likewise, if not 0, only so many tiers.
  /// Set if the opposite front has prices in place of resources.
  const Tolls* tolls = nullptr;
};

/// An entry of each operand's front or, for a site, an option and 0.
struct Candidate {
  std::uint32_t left;
  std::uint32_t right;
  double score;
};

/// One thread's copy of the circuit's slots, in which it computes the vectors of up to `lane_count`
/// candidates at once. Spare lanes repeat the last.
class Workbench {
 public:
  explicit Workbench(const Problem& problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Lanes* values() { return values_.data(); }

  void join(const Side& side, const Front& left, const Front& right,
            std::span<const Candidate> batch);
  /// Joins the order's operands, or chooses its site's options.
  void load(const Order& order, std::span<const Candidate> batch);

  /// The objective under an option for each site.
  double evaluate(std::span<const std::uint32_t> options);

 private:
  void choose(const Side& side, std::span<const Candidate> batch);
  void run(const Side& side);

  const Problem& problem_;
  Ticker ticker_;
  std::vector<Lanes> values_;
};

}  // namespace oddsmith::fronts
