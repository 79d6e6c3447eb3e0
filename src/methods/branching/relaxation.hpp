#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "compile/compiled.hpp"
#include "methods/search.hpp"
#include "model/goal.hpp"

namespace oddsmith::branching {

/// A partial strategy: each decision is 0, 1 or `open`. Its completions set the open ones.
using Partial = Strategy;
inline constexpr std::uint8_t open = 2;

/// An upper bound on a form over the completions: the constant, plus the weights of those of the
/// listed decisions that are true.
struct Cap {
  double constant = 0;
  std::vector<Weighted> slopes;
};

/// What is known of one form over the completions.
struct Estimate {
  std::vector<Cap> caps;
  /// If not empty, by decision and value: so much comes off the first cap if the decision takes
  /// that value. Drops do not add up; only the largest counts.
  std::vector<std::array<double, 2>> drops;
  /// By open decision, a guess at how much making it true helps. If empty, the first cap's slopes.
  std::vector<Weighted> pulls;
  /// The exact value when all open decisions are false, if the assessment says that it is known.
  double base_value = 0;
};

struct Assessment {
  std::vector<Estimate> estimates;  ///< For the objective, and then for each row that has events.
  bool possible = true;             ///< False if no completion allows the evidence.
  bool base_known = false;          ///< Always true when nothing is open.
  /// Whether it is as good as new after an open decision is made false.
  bool survives_exclusion = false;
};

/// Bounds the sums of a goal over the completions of partial strategies.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  /// How many partial strategies it assesses in about the time of one.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;

  /// Throws: LimitReached.
  virtual void assess(std::span<const Partial* const> partials, std::span<Assessment> out) = 0;
};

/// The events of one sign in a form, with their weights as magnitudes.
struct SignedPart {
  std::size_t estimate;
  double sign;
  std::vector<Weighted> events;
};

/// The forms to be estimated, in the order of an assessment.
[[nodiscard]] std::vector<const Form*> assessed_forms(const Goal& goal);
[[nodiscard]] std::vector<SignedPart> signed_parts(std::span<const Form* const> forms);

/// The least and the most likely odds of a coin over the completions.
[[nodiscard]] std::pair<Odds, Odds> odds_range(const Coin& coin, const Partial& partial);

/// The form without its events, as a cap with a slope for every open decision.
[[nodiscard]] Cap direct_cap(const Form& form, const Partial& partial);

/// The slope of an open decision in such a cap.
[[nodiscard]] double& slope_of(std::vector<Weighted>& slopes, std::uint32_t decision);

/// Bounds for submodular sums: a decision gains at most what it gains first, and at least what it
/// gains last. Each is one gradient sweep, and a batch of them fills the vector lanes.
/// Returns nothing unless the shape is `coverage` and any evidence is a plain constant factor.
[[nodiscard]] std::unique_ptr<Relaxation> coverage_relaxation(const Compiled& compiled,
                                                              const Goal& goal,
                                                              const SearchContext& context);

/// A tighter bound for those, where sources have a price in the objective, may fail, and nothing
/// else limits them. Returns nothing for any other problem.
[[nodiscard]] std::unique_ptr<Relaxation> tangent_relaxation(const Compiled& compiled,
                                                             const Goal& goal,
                                                             const SearchContext& context);

/// Whether each decision only makes links likelier, with diminishing returns, and all sums gain by
/// what is fed.
[[nodiscard]] bool only_raises_links(const Compiled& compiled, const Goal& goal);

/// The first of those bounds, for such a network. Requires: the circuit `has_fed_ends`.
[[nodiscard]] std::unique_ptr<Relaxation> fed_ends_relaxation(const Compiled& compiled,
                                                              const Goal& goal,
                                                              const SearchContext& context);

/// For partial strategies in which at most one more decision can be true: the same sweep gives the
/// exact value of every completion, whatever the shape. Returns nothing if some decision has
/// several coins, or the evidence is no plain constant factor.
[[nodiscard]] std::unique_ptr<Relaxation> last_pick_relaxation(const Compiled& compiled,
                                                               const Goal& goal,
                                                               const SearchContext& context);

/// Bounds for any sums, from the best and the worst that the open decisions can do to each part. On
/// a decision diagram, no path may make more of them true than the budget has left.
[[nodiscard]] std::unique_ptr<Relaxation> interval_relaxation(const Compiled& compiled,
                                                              const Goal& goal,
                                                              const SearchContext& context);

}  // namespace oddsmith::branching
