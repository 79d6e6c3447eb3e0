#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <vector>

#include "methods/reference/cp/sweeps/sweeper.hpp"

namespace oddsmith::cp {

/// What is known of a form over the completions of a partial strategy.
struct Outlook {
  double best = 0;   ///< No completion is worth more. It is the value if nothing is open.
  double noise = 0;  ///< The most that rounding may have taken from `best` less a loss.
  /// By open decision and value: what comes off `best` if the decision takes that value.
  std::vector<std::array<double, 2>> losses;
};

/// Makes the sweepers for some events with positive weights, and for a value of open decisions.
using SweeperSource = std::function<SweeperMaker(std::vector<Weighted>, std::uint8_t)>;

/// A form over monotone events, as the SCMD propagator sees it. Events with positive weights are
/// judged with all open decisions true, and the others with all false. So the outlook is always
/// sound, and exact where all the weights have one sign. Thread-safe.
class Score {
 public:
  Score(const Form& form, const SweeperSource& source);
  ~Score();

  /// Throws: LimitReached.
  void assess(Partial partial, Outlook& outlook) const;

 private:
  struct Part {
    SweeperMaker maker;
    std::uint8_t fill;
  };
  class Workspace;

  Form form_;
  std::vector<Part> parts_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Workspace>> idle_;  // At most one for each thread.
};

/// For an OBDD with one root for each event. `obdd` need only outlive the source.
[[nodiscard]] SweeperSource obdd_source(const Obdd& obdd, Sweep sweep, const Limits& limits);

}  // namespace oddsmith::cp
