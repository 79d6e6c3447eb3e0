#include "methods/reference/mip/solver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "methods/reference/mip/child_process.hpp"
#include "methods/reference/mip/program.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

namespace oddsmith::mip {
namespace {

std::vector<std::string> cbc_arguments(double seconds) {
  return {"model.mps",
          "-timeMode",
          "elapsed",
          "-seconds",
          fmt::format("{}", seconds),
          "-ratioGap",
          "0",
          "-allowableGap",
          "1e-10",
          "-increment",
          "1e-10",
          "-primalTolerance",
          "1e-9",
          "-dualTolerance",
          "1e-9",
          "-integerTolerance",
          "1e-9",
          "-preprocess",
          "off",
          "-cuts",
          "off",
          "-solve",
          "-solution",
          "solution"};
}

std::vector<std::string> highs_arguments(double seconds, const ScratchFolder& folder) {
  write_file((folder.path() / "options").string(),
             fmt::format("time_limit = {}\nthreads = 1\nmip_rel_gap = 0\nmip_abs_gap = 1e-10\n"
                         "mip_feasibility_tolerance = 1e-8\nsmall_matrix_value = 1e-12\n"
                         "dual_feasibility_tolerance = 1e-9\n",
                         seconds));
  return {"--model_file", "model.mps", "--options_file", "options", "--solution_file", "solution"};
}

}  // namespace

Solver::Solver(MipSolver wanted) {
  std::optional<std::filesystem::path> found;
  if (wanted != MipSolver::cbc) found = find_program("highs");
  highs_ = found.has_value();
  if (!found && wanted != MipSolver::highs) found = find_program("cbc");
  if (!found) {
    throw usage_error(wanted == MipSolver::highs
                          ? "the program highs is not on the PATH; install it from conda-forge, or "
                            "leave mip.solver at auto"
                          : "the program cbc is not on the PATH; on Debian, install coinor-cbc");
  }
  program_ = *found;
}

Verdict Solver::solve(const Program& program, double seconds, const Limits& limits) const {
  const ScratchFolder folder;
  write_file((folder.path() / "model.mps").string(), mps_text(program, limits));
  seconds = std::clamp(seconds, 0.01, 1e8);
  const double deadline = limits.elapsed() + seconds;
  const Stop stop = run_child(
      program_, highs_ ? highs_arguments(seconds, folder) : cbc_arguments(seconds), folder, limits);
  const std::string log = folder.read("log");
  std::optional<Verdict> verdict =
      (highs_ ? read_highs : read_cbc)(folder.read("solution"), log, program.variables.size());
  // If time runs out while HiGHS reads the model, it writes no solution file.
  if (!verdict && stop == Stop::none && limits.elapsed() >= deadline) return {.stop = Stop::time};
  if (!verdict && stop == Stop::none) {
    const std::size_t shown = std::min<std::size_t>(log.size(), 200);
    throw Error(Error::Cause::limit, "SolverFailure",
                fmt::format("{} gave no answer; try " FLAG("--method auto") ". Its output ends: {}",
                            name(), log.substr(log.size() - shown)));
  }
  // A solver that is interrupted may claim anything of the part that it has not searched.
  if (stop != Stop::none) return {false, verdict ? verdict->values : std::nullopt, {}, stop};
  Verdict answer = std::move(verdict).value_or(Verdict());
  if (answer.bound && program.maximize) answer.bound = -*answer.bound;
  return answer;
}

}  // namespace oddsmith::mip
