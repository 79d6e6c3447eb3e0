#pragma once

#include <optional>

#include "circuit/obdd.hpp"
#include "methods/reference/cp/solve.hpp"
#include "methods/reference/mip/program.hpp"
#include "solve/run.hpp"

/// The pipelines of Latour, "Optimal decision-making under constraints and uncertainty".
namespace oddsmith {

/// A problem as those compile it.
struct Pipeline {
  /// It checks what a solver returns. Where there is evidence, no decision affects it.
  SharedCircuit circuit;
  /// With one root for each event, weighted so that it gives the probability given the evidence.
  std::optional<Obdd> obdd;
};

/// Builds the OBDD or, if `circuit` is set, only the circuit that the settings ask for.
/// Throws: Error if the evidence is impossible; LimitReached.
Refusable<Pipeline> compile_pipeline(Workspace& space, bool circuit, const Limits& limits);

/// The SCMD algorithm that a method's name stands for.
[[nodiscard]] std::optional<cp::Sweep> sweep_named(const std::string& method);

/// Whether the settings ask the SCMD propagator to run on a circuit, and not on the OBDD.
[[nodiscard]] bool wants_circuit(const Tuning& tuning);

/// As maximised. Requires: the pipeline has its OBDD.
[[nodiscard]] mip::Program integer_program(const Problem& problem, const Pipeline& pipeline,
                                           const Limits& limits);

struct Itemsets {
  std::vector<Plan> transactions;
  std::size_t min_support = 1;
};

/// For a run with a collector: only strategies whose true decisions all occur in at least
/// `min_support` transactions are feasible. The method is one of the SCMD propagators, or `auto`,
/// which is the full sweep on the best circuit. Throws: a usage Error for any other.
Refusable<Search> fit_mining(Run& run, const Itemsets& itemsets);

}  // namespace oddsmith
