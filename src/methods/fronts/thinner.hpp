#pragma once

#include <functional>
#include <span>
#include <vector>

#include "methods/fronts/lifter.hpp"
#include "methods/fronts/rivals.hpp"
#include "methods/fronts/workbench.hpp"

namespace oddsmith::fronts {

/// Makes a tier of the joins that survived: goes through them, the most promising first, and keeps
/// each that no kept one absorbs.
class Thinner {
 public:
  /// Calls a task for each index below a count, on several threads.
  using Team =
      std::function<void(std::size_t, const std::function<void(std::size_t, Workbench&)>&)>;

  explicit Thinner(Workbench& bench) : bench_(bench), problem_(bench.problem()) {}

  /// Forgets the tiers made so far.
  void start(const Order& order);

  /// Appends a tier to `made`, and sorts the survivors, of which there must be some.
  void thin(std::span<Candidate> survivors, const Team& team);

  [[nodiscard]] const Front& made() const { return made_; }
  /// Since `start`: the largest bonus, or cost of lifting, of any entry.
  [[nodiscard]] double largest_absorbed() const { return largest_absorbed_; }

 private:
  [[nodiscard]] double slack_for(std::size_t survivors) const;
  [[nodiscard]] std::span<Candidate> most_done(std::span<Candidate> sorted);
  void compute(std::span<const Candidate> batch, std::size_t first, Workbench& bench);
  [[nodiscard]] Nearest find_rival(std::size_t index, std::size_t first, std::size_t end) const;
  [[nodiscard]] Nearest confirm_rival(std::size_t index, std::size_t seen) const;
  void keep(std::size_t index, const Candidate& candidate, double deficit);
  void absorb(std::size_t index, const Nearest& rival);
  void pay_for_absorbed();

  Workbench& bench_;
  const Problem& problem_;
  Order order_;
  const Side* side_ = nullptr;
  bool lifts_ = false;
  double slack_ = 0;  // Of the tier at hand.
  Lifter lifter_;
  Rivals rivals_;
  std::vector<double> absorbed_;  // By rival.
  // For each of the candidates at hand. Where entries are lifted, the rows are folded.
  std::vector<double> vectors_;
  std::vector<double> rows_;
  std::vector<Nearest> proposed_;
  Front made_;
  double largest_absorbed_ = 0;
};

}  // namespace oddsmith::fronts
