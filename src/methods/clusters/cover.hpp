#pragma once

#include <memory>

#include "compile/clusters/polynomial.hpp"
#include "methods/branching/relaxation.hpp"
#include "methods/clusters/seeding.hpp"
#include "methods/search.hpp"

namespace oddsmith::clusters {

/// The total weight less a part of the weight that is not reached. That is a submodular function of
/// the seeds, and never below their value. An assessment has one cap: its constant is the function
/// with the open decisions false, and its slopes are the exact gains from there.
class Cover : public branching::Relaxation {
 public:
  /// `unreached` is from `unreached_weight`. The context outlives the cover.
  Cover(const Seeding& seeding, Compiled unreached, const SearchContext& context);
  Cover(const Cover&) = delete;
  Cover& operator=(const Cover&) = delete;

  [[nodiscard]] const Compiled& compiled() const { return compiled_; }
  [[nodiscard]] std::size_t batch_size() const override { return sweeps_->batch_size(); }
  void assess(std::span<const branching::Partial* const> partials,
              std::span<branching::Assessment> out) override;

  /// The cap at each strategy, with its false decisions open.
  [[nodiscard]] std::vector<branching::Cap> caps_at(std::vector<Strategy> strategies);

 private:
  Compiled compiled_;
  Goal goal_;
  std::unique_ptr<branching::Relaxation> sweeps_;
};

/// Adds the seed that gains most for its cost, until none gains and fits in `capacity`.
/// Returns the cover's value.
double fill(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
            const Limits& limits);

/// Fills the strategy, and swaps one seed for another while that raises the cover's value, which it
/// returns.
double climb(Cover& cover, const Seeding& seeding, double capacity, Strategy& strategy,
             const Limits& limits);

}  // namespace oddsmith::clusters
