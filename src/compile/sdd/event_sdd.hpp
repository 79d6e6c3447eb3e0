#pragma once

#include <memory>

#include "compile/general/leaf_coins.hpp"
#include "diagram/sdd/manager.hpp"

namespace oddsmith {

/// A manager for sentential decision diagrams, whose variables are the coins of a problem.
struct SddSpace {
  LeafCoins leaves;
  std::unique_ptr<sdd::Manager> manager;
};

/// The vtree and the limits come from `settings.sdd`.
[[nodiscard]] SddSpace make_sdd_space(const GeneralProblem& problem,
                                      const CompileSettings& settings, const Limits& limits);

/// The circuit of the events' shared sentential decision diagram: one gate for each decomposition.
/// Throws: a Refusal if the diagram is too large; LimitReached.
[[nodiscard]] Compiled compile_sdd(const GeneralProblem& problem, const CompileSettings& settings,
                                   const Limits& limits);

/// The error to show where `limit` was thrown.
[[nodiscard]] Refusal explain(const Refusal& limit, const Location& where);

}  // namespace oddsmith
