#pragma once

#include "solve/precision/audit.hpp"

/// A search tells strategies apart in proportion to the terms that it adds up. Centring makes those
/// small near one strategy: it drops what no decision changes, and counts an event that nearly
/// always holds by its failures.
namespace oddsmith {

/// What is still open in the objective under an audited strategy.
struct Stake {
  long double unsettled = 0;   ///< The size of the terms that centring would leave.
  double lightest = HUGE_VAL;  ///< Of the weights on what decisions change.
  bool is_whole = true;        ///< Whether those are all whole numbers on decisions.
  bool is_won = true;          ///< Whether each such term is at its best for certain.

  /// Whether a search that added up terms of this size has told all apart that matters: a millionth
  /// of what is unsettled, and a hundredth of the lightest weight.
  [[nodiscard]] bool is_resolved(long double size) const;
};

[[nodiscard]] Stake stake_of(const Model& model, const Audit& audit, const Auditor& auditor);

/// Of the terms that a search adds up for this sum.
[[nodiscard]] long double size_of(const Sum& sum, Negations negations, const Audit& audit);

/// Whether a search that added up terms of this size may have missed what a centred one would find.
[[nodiscard]] bool gains_by_centring(const Model& model, const Audit& audit, const Auditor& auditor,
                                     long double size);

/// Whether all that is left to win may lie below the range of a double.
[[nodiscard]] bool may_underflow(const Model& model, const Audit& audit, const Auditor& auditor);

/// The same problem, to be searched with `Negations::keep`. Its objective differs by a constant,
/// and it has no queries.
[[nodiscard]] Model centred(const Model& model, const Audit& audit, const Auditor& auditor);

}  // namespace oddsmith
