#pragma once

#include "methods/sampling/context.hpp"
#include "methods/sampling/seeds/coverage.hpp"

namespace oddsmith::sampling {

/// Branch and bound on maximum coverage, with the Lagrangian bound. Each tree is searched depth
/// first and proves one target, and the next aims as much lower as makes it a few times larger.
class Branching {
 public:
  /// No plan is worth more than `bound`. The shares, by column, are where to start.
  Branching(Coverage coverage, Amounts amounts, double budget, std::vector<float> shares,
            double bound);

  /// Proves one more target, of at least `floor`. Returns false if there is none, or if it would
  /// take more than the context's work. Throws: LimitReached.
  bool lower(double floor, const Context& context);

  [[nodiscard]] double bound() const { return bound_; }
  /// The choices of the best plan that it came upon.
  [[nodiscard]] const Plan& plan() const { return plan_; }

 private:
  struct Node {
    Coverage coverage;
    Amounts amounts;
    double budget = 0;
    std::vector<float> shares;
    std::vector<float> duals = {};
    Plan taken = {};
  };
  struct Tree;

  Node root_;
  double bound_;
  double step_ = 0;
  double last_work_ = 0;
  Plan plan_;
  double value_ = -unlimited;
};

}  // namespace oddsmith::sampling
