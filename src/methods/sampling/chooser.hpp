#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "methods/sampling/estimate.hpp"
#include "model/network/selection.hpp"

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

/// Takes estimates of the value of choosing nothing and of the gain so far, and a bound on the
/// gain.
using Report = std::function<void(double baseline, double gain, double gain_bound)>;

struct Request {
  double budget = 0;
  double risk = 0;     ///< That an interval is wrong. The bounds are wrong with half that chance.
  double epsilon = 1;  ///< For seeds; 1 asks for no guarantee.
  /// The first interval is drawn from this stream. A curve is smooth if its points share one.
  std::uint64_t stream = 0;
  const Limits& search_limits;  ///< Earlier than the context's, to leave time for the interval.
  double gap = 0;               ///< To aim for, as a share of the bound on the gain.
  /// If set, the gap is a share of the whole objective, which has this constant.
  std::optional<double> constant = {};
  /// If set, it is enough to know whether the value reaches this.
  std::optional<double> level = {};
  Report report = {};
};

/// A way to sample one kind of selection. It keeps what it has drawn from one call to the next.
class Chooser {
 public:
  virtual ~Chooser() = default;
  /// At a limit, the best so far.
  [[nodiscard]] virtual Answer best(const Request& request, const Context& context) = 0;
  /// Likewise, for a caller that needs only the plan and the bound on the gain. A further call with
  /// the same budget goes on from there.
  [[nodiscard]] virtual Answer search(const Request& request, const Context& context) {
    return best(request, context);
  }
  /// The choice with the best yield, again and again. Throws: LimitReached.
  [[nodiscard]] virtual Plan greedy(double budget, const Context& context) = 0;
  /// Without bounds.
  [[nodiscard]] virtual Answer score(const Plan& plan, const Request& request,
                                     const Context& context) = 0;
};

/// Reverse-reachable sets, doubled until the guarantee is met (after OPIM-C, by Tang, Tang, Xiao
/// and Yuan). Requires: `selection.chooses_seeds`, and a total weight above 0.
[[nodiscard]] std::unique_ptr<Chooser> seed_chooser(const Selection& selection, std::uint64_t seed,
                                                    const Context& context);

/// Branch and cut on explored worlds, for any problem without thresholds.
[[nodiscard]] std::unique_ptr<Chooser> edge_chooser(const Selection& selection, std::uint64_t seed,
                                                    const Context& context);

}  // namespace oddsmith::sampling
