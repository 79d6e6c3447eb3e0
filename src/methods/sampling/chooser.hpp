#pragma once

#include "methods/sampling/refinement.hpp"

namespace oddsmith::sampling {

/// Its estimates are before prices, and from samples that had no part in choosing the plan. Its
/// bounds are after prices, and on any plan within the budget.
struct Answer {
  Plan plan;
  Estimate value = {};
  Estimate gain = {};  ///< Over choosing nothing.
  double loss = 0;
  double bound = unlimited;
  double gain_bound = unlimited;
  double certain_bound = unlimited;
  Stop stopped = Stop::none;
};

struct Request {
  double budget = 0;
  double risk = 0;  ///< That an interval is wrong. The bounds are wrong with half that chance.
  /// The first interval is drawn from this stream. A curve is smooth if its points share one.
  std::uint64_t stream = 0;
  const Limits& search_limits;  ///< Earlier than the context's, to leave time for the interval.
  double gap = 0;               ///< To aim for, as a share of the bound on the gain.
  double guarantee = 0;         ///< As in `Refinement::Goal`.
  /// If set, the gap is a share of the whole objective, which has this constant.
  std::optional<double> constant = {};
  /// If set, it is enough to know whether the value reaches this.
  std::optional<double> level = {};
  Report report = {};
};

/// Whether it takes reverse-reachable sets. It does not where the seeds only raise links that feed
/// already, as lines from a plant do.
[[nodiscard]] bool samples_seeds(const Selection& selection);

/// Has the plans of a refinement scored on fresh samples, until the two are close enough. It keeps
/// what it has drawn from one call to the next.
class Chooser {
 public:
  Chooser(const Selection& selection, std::uint64_t seed, const Context& context);

  /// At a limit, the best so far.
  [[nodiscard]] Answer best(const Request& request, const Context& context);
  /// Likewise, for a caller that needs only the plan and the bounds. A further call with the same
  /// budget goes on from there.
  [[nodiscard]] Answer search(const Request& request, const Context& context);
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] Plan greedy(double budget, const Context& context) {
    return refinement_->greedy(budget, context);
  }
  /// Without bounds.
  [[nodiscard]] Answer score(const Plan& plan, const Request& request, const Context& context);

 private:
  [[nodiscard]] std::optional<double> allowed_loss(const Request& request) const;
  [[nodiscard]] double scale(const Request& request, double gain) const;
  [[nodiscard]] Precision precision(const Request& request, double aim) const;
  bool improve(const Request& request, double aim, const Context& context, Answer& answer);
  Score rate(Answer& answer, const Precision& precision, double risk, std::uint64_t stream,
             const Context& context);
  void record(const Score& score, Answer& answer);

  const Selection& selection_;
  double total_;
  bool chooses_seeds_;
  std::unique_ptr<Refinement> refinement_;
  bool has_baseline_;
  Estimate unfed_;
};

}  // namespace oddsmith::sampling
