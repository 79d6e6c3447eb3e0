#pragma once

#include <functional>
#include <span>

#include "methods/reference/cp/problem.hpp"
#include "methods/reference/cp/settings.hpp"
#include "methods/search.hpp"
#include "model/problem.hpp"

namespace oddsmith::cp {

/// How the sums of probabilities reach the constraint solver.
enum class Encoding : std::uint8_t { scmd, decomposition, gac_decomposition };

struct Request {
  const oddsmith::Problem& problem;
  const Obdd* obdd;  ///< With one root for each event. Without it, SCMD runs on the job's circuit.
  Encoding encoding;
  Sweep sweep;
  BranchSettings branch;
  std::shared_ptr<const Covers> covers = {};  ///< If set, only frequent itemsets are feasible.
  int min_support = 0;
};

/// Optimises by a rising threshold or, given a collector, passes it every feasible strategy.
/// Throws: Refusal if SCMD is asked for and the problem is not monotone, or if the heuristic needs
/// a network and there is none; LimitReached.
void solve(SearchJob& job, const Request& request,
           const std::function<void(const Strategy&)>& collector = {});

/// Throws: Refusal unless the OBDD, or else the circuit, is monotone in the events of `forms`.
void require_monotone(const Model& model, const Compiled& compiled, const Obdd* obdd,
                      std::span<const Form* const> forms, const Limits& limits);

/// The sweepers of the OBDD, or else of the circuit. Both must outlive the source, and the circuit
/// the sweepers.
[[nodiscard]] SweeperSource source_for(const Compiled& compiled, const Obdd* obdd, Sweep sweep,
                                       const Limits& limits);

}  // namespace oddsmith::cp
