#pragma once

#include <optional>
#include <vector>

#include "model/coin.hpp"
#include "oddsmith/result.hpp"
#include "support/wide.hpp"

namespace oddsmith {

/// Gives the exact probabilities of a goal's events under any strategy: from a circuit, from sums
/// over clusters, or from the program with its decisions made.
class Evaluator {
 public:
  using Chances = std::optional<std::vector<Wide>>;

  virtual ~Evaluator() = default;

  /// By event. Nothing if the strategy rules the evidence out.
  /// Throws: a Refusal or LimitReached, if it has no circuit that serves every strategy.
  [[nodiscard]] virtual Chances chances(const Strategy& strategy) = 0;
  /// Likewise that each event fails, without a subtraction. Nothing if that is out of reach.
  [[nodiscard]] virtual Chances complements(const Strategy& strategy) = 0;
  /// Fills in what it is built from.
  virtual void record(Statistics& stats) const = 0;
};

}  // namespace oddsmith
