#include "mip/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "mip/child_process.hpp"
#include "mip/formats.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

namespace oddsmith::mip {
namespace {

/// The number after the last `label` in a solver's output.
std::optional<double> number_after(const std::string& text, const std::string& label) {
  const std::size_t at = text.rfind(label);
  double number = 0;
  if (at == std::string::npos ||
      !(std::istringstream(text.substr(at + label.size(), 60)) >> number))
    return std::nullopt;
  return std::abs(number) < 1e40 ? std::optional(number) : std::nullopt;
}

/// Both solvers list a variable as its name and then its value.
std::vector<double> read_values(const std::string& listing, std::size_t count) {
  std::vector<double> values(count);
  std::istringstream words(listing);
  for (std::string word; words >> word && word != "Rows";) {
    std::size_t index = count;
    if (word[0] == 'x') std::from_chars(word.data() + 1, word.data() + word.size(), index);
    if (index < count) words >> values[index];
  }
  return values;
}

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
                         "mip_feasibility_tolerance = 1e-8\nsmall_matrix_value = 1e-12\n",
                         seconds));
  return {"--model_file", "model.mps", "--options_file", "options", "--solution_file", "solution"};
}

std::optional<Verdict> read_cbc(const std::string& solution, const std::string& log,
                                std::size_t count) {
  const std::string status = solution.substr(0, solution.find('\n'));
  Verdict verdict;
  if (status.starts_with("Optimal")) {
    verdict.bound = number_after(status, "objective value");
  } else if (status.starts_with("Stopped")) {
    verdict.stop = Stop::time;
    verdict.bound = number_after(log, "(best possible");
    if (status.find("no integer solution") != std::string::npos) return verdict;
  } else {
    verdict.infeasible = status.find("nfeasible") != std::string::npos;
    return verdict.infeasible ? std::optional(verdict) : std::nullopt;
  }
  verdict.values = read_values(solution.substr(status.size()), count);
  return verdict;
}

std::optional<Verdict> read_highs(const std::string& solution, const std::string& log,
                                  std::size_t count) {
  const auto says = [&](const char* status) {
    return solution.starts_with(std::string("Model status\n") + status);
  };
  Verdict verdict;
  if (says("Infeasible")) return Verdict{.infeasible = true, .values = {}, .bound = {}};
  if (says("Optimal")) {
    verdict.bound = number_after(solution.substr(0, 200), "Objective");
  } else if (says("Time limit")) {
    verdict.stop = Stop::time;
    verdict.bound = number_after(log, "Dual bound");
  } else {
    return std::nullopt;
  }
  if (solution.find("# Primal solution values\nFeasible") != std::string::npos)
    verdict.values = read_values(solution, count);
  return verdict;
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
  const Stop stop = run_child(
      program_, highs_ ? highs_arguments(seconds, folder) : cbc_arguments(seconds), folder, limits);
  const std::string log = folder.read("log");
  std::optional<Verdict> verdict =
      (highs_ ? read_highs : read_cbc)(folder.read("solution"), log, program.variables.size());
  if (!verdict && stop == Stop::none) {
    const std::size_t shown = std::min<std::size_t>(log.size(), 200);
    throw Error(Error::Cause::limit, "SolverFailure",
                fmt::format("{} gave no answer; try --method auto. Its output ends: {}", name(),
                            log.substr(log.size() - shown)));
  }
  // A solver that is interrupted may claim anything of the part that it has not searched.
  if (stop != Stop::none) return {false, verdict ? verdict->values : std::nullopt, {}, stop};
  Verdict answer = std::move(verdict).value_or(Verdict());
  if (answer.bound && program.maximize) answer.bound = -*answer.bound;
  return answer;
}

}  // namespace oddsmith::mip
