#pragma once

#include <memory>

#include "methods/sampling/estimate.hpp"
#include "model/network/selection.hpp"

namespace oddsmith::sampling {

struct Answer {
  Plan plan;
  Estimate value;    ///< Before prices, from samples that had no part in the choice.
  double bound = 0;  ///< On the value less the prices, of any plan within the budget.
  Stop stopped = Stop::none;
};

struct Request {
  double budget = 0;
  double risk = 0;     ///< That the interval is wrong. The bound is wrong with half that chance.
  double epsilon = 1;  ///< For seeds; 1 asks for no guarantee.
  /// The first interval is drawn from this stream. A curve is smooth if its points share one.
  std::uint64_t stream = 0;
  const Limits& search_limits;  ///< Earlier than the context's, to leave time for the interval.
};

/// A way to sample one kind of selection. It keeps what it has drawn from one call to the next.
class Chooser {
 public:
  virtual ~Chooser() = default;
  /// At a limit, the best so far.
  [[nodiscard]] virtual Answer best(const Request& request, const Context& context) = 0;
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] virtual Plan greedy(double budget, const Context& context) = 0;
  [[nodiscard]] virtual Estimate score(const Plan& plan, double risk, std::uint64_t stream,
                                       const Context& context) = 0;
  /// Likewise for what the plan adds to making no choice. This one is for where that reaches
  /// nothing.
  [[nodiscard]] virtual Estimate gain(const Plan& plan, double risk, std::uint64_t stream,
                                      const Context& context) {
    return score(plan, risk, stream, context);
  }
};

/// Reverse-reachable sets, doubled until the guarantee is met (after OPIM-C, by Tang, Tang, Xiao
/// and Yuan). Requires: `selection.chooses_seeds`, and a total weight above 0.
[[nodiscard]] std::unique_ptr<Chooser> seed_chooser(const Selection& selection, std::uint64_t seed,
                                                    const Context& context);

/// Local search on common random worlds, for any problem without thresholds.
[[nodiscard]] std::unique_ptr<Chooser> edge_chooser(const Selection& selection, std::uint64_t seed,
                                                    const Context& context);

}  // namespace oddsmith::sampling
