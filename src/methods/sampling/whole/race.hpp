#pragma once

#include <optional>

#include "methods/sampling/whole/judge.hpp"

namespace oddsmith::sampling {

/// Tries all plans to which nothing can be added, on ever more worlds, and drops those whose upper
/// limit falls behind. Only the limits of the best plan must hold, and that is fixed before any
/// world is drawn, so the plans do not share the risk.
///
/// A plan's **merit** is its gain or, for a selection with a tail, its value.
class Race {
 public:
  /// Nothing if there are over `most` such plans. The selection and the judge outlive it.
  [[nodiscard]] static std::optional<Race> of(const Selection& selection, Judge& judge,
                                              double budget, std::size_t most, double risk);

  /// One more heat, of the plans whose limit is above `floor`. Returns false if there is none that
  /// the context's work allows. Throws: LimitReached.
  bool run(double floor, std::uint64_t stream, const Context& context);

  [[nodiscard]] double bound() const;
  /// The best of the last heat, its merit there, and how far below its limit that was.
  [[nodiscard]] const Plan& leader() const { return runners_[leader_].plan; }
  [[nodiscard]] double merit() const { return runners_[leader_].merit.mean; }
  [[nodiscard]] double error() const { return runners_[leader_].merit.high - merit(); }

 private:
  struct Runner {
    Plan plan;
    Estimate merit = {};
    double limit = unlimited;
  };

  Race(const Selection& selection, Judge& judge, double risk)
      : selection_(&selection), judge_(&judge), risk_(risk) {}

  const Selection* selection_;
  Judge* judge_;
  double risk_;
  std::vector<Runner> runners_;
  std::size_t leader_ = 0;
  int heats_ = 0;
  double work_a_batch_ = 0;
};

}  // namespace oddsmith::sampling
