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
  /// Leaves out the plans whose `gains` add up to less than `least`, as their merit is at most
  /// `limit`.
  struct Entry {
    std::vector<double> gains = {};  ///< By choice. Empty to let all in.
    double least = -1;
    double limit = 0;
  };

  /// Nothing if there are over `most` plans. The selection and the judge outlive it.
  [[nodiscard]] static std::optional<Race> of(const Selection& selection, Judge& judge,
                                              double budget, const Entry& entry, std::size_t most,
                                              double risk);

  /// One more heat, of the plans whose limit is above `floor`. Returns false if there is none that
  /// the context's work allows. Throws: LimitReached.
  bool run(double floor, std::uint64_t stream, const Context& context);

  [[nodiscard]] double bound() const;
  /// The best of the last heat, its merit there, on how many worlds, and how far below its limit
  /// that was.
  [[nodiscard]] const Plan& leader() const { return runners_[leader_].plan; }
  [[nodiscard]] double merit() const { return runners_[leader_].merit.mean; }
  [[nodiscard]] std::uint64_t worlds() const { return worlds_; }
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
  double outside_ = 0;  // The limit of those that were left out.
  std::uint64_t worlds_ = 0;
  int heats_ = 0;
  double work_a_batch_ = 0;
};

}  // namespace oddsmith::sampling
