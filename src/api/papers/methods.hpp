#pragma once

#include <optional>
#include <string>

#include "api/methods.hpp"
#include "methods/reference/cp/solve.hpp"

/// The pipelines of Latour, "Optimal decision-making under constraints and uncertainty".
namespace oddsmith {

void add_pipeline_methods(std::vector<Method>& table);

/// The SCMD algorithm that a method's name stands for.
[[nodiscard]] std::optional<cp::Sweep> sweep_named(const std::string& method);

/// Whether the settings ask the SCMD propagator to run on a circuit, and not on the OBDD.
[[nodiscard]] bool wants_circuit(const Tuning& tuning);

enum class ProgramFormat : std::uint8_t { lp, mps };

/// The model as a mixed integer program.
[[nodiscard]] std::string export_program(const Model& model, ProgramFormat format, const Job& job);

}  // namespace oddsmith
