#include "methods/reference/mip/solver.hpp"

#include <algorithm>
#include <cmath>

#include "methods/search.hpp"

namespace oddsmith::mip {
namespace {

/// What a solver's tolerances may add up to, as a share of a form's range.
constexpr double margin = 1e-6;
/// A solver may also overlook a gain up to its dual tolerance in every variable.
constexpr double margin_for_each_variable = 1e-9;

double scale_of(const Form& form) { return form.range() > 0 ? form.range() : 1; }

/// Solvers give wrong answers where a coefficient, or a row's room, is close to their tolerances.
constexpr double least_coefficient = 1e-6;
constexpr double least_room = 1e-7;

/// Leaves the small terms out of the rows, and loosens each row by all that they could add.
void drop_small_terms(Program& program) {
  std::vector<Row> rows;
  for (Row& row : program.rows) {
    double least = 0;
    double most = 0;
    std::erase_if(row.terms, [&](const Term& term) {  // Every variable lies in [0, 1].
      if (std::abs(term.coefficient) >= least_coefficient) return false;
      (term.coefficient < 0 ? least : most) += term.coefficient;
      return true;
    });
    if (row.sense != Sense::at_most)
      rows.push_back({row.terms, Sense::at_least, row.side - most - least_room});
    if (row.sense != Sense::at_least)
      rows.push_back({std::move(row.terms), Sense::at_most, row.side - least + least_room});
  }
  program.rows = std::move(rows);
}

/// Tolerances are absolute, so each form is scaled to a range of about 1. The rows are loosened, so
/// that the solver rules out no feasible strategy.
void condition(Program& program, const Goal& goal) {
  for (Term& term : program.objective) term.coefficient /= scale_of(goal.objective);
  program.constant = 0;
  auto encoded = program.rows.end() - static_cast<std::ptrdiff_t>(goal.rows.size());
  for (const oddsmith::Row& row : goal.rows) {
    const double scale = std::exp2(std::round(std::log2(scale_of(row.form))));
    for (Term& term : encoded->terms) term.coefficient /= scale;
    const bool whole = row.form.events.empty() && row.form.decimal_scale() == 1.0;
    encoded->side = std::clamp(encoded->side / scale, -1e6, 1e6) - (whole ? 0 : margin);
    ++encoded;
  }
  drop_small_terms(program);
}

/// A sum of decimals takes only certain values, so its bound can be rounded down to one of them.
double widened(const Form& objective, std::size_t variables, double bound) {
  bound += (margin + margin_for_each_variable * static_cast<double>(variables)) * objective.range();
  const std::optional<double> scale = objective.decimal_scale();
  if (!scale || !objective.events.empty()) return bound;
  return objective.constant + std::floor((bound - objective.constant) * *scale) / *scale;
}

Row excluding(const Strategy& strategy) {
  Row row{{}, Sense::at_least, 1};
  for (std::uint32_t decision = 0; decision < strategy.size(); ++decision) {
    row.terms.push_back({decision, strategy[decision] == 1 ? -1.0 : 1.0});
    row.side -= strategy[decision];
  }
  return row;
}

}  // namespace

void search(SearchJob& job, Program program, const Solver& solver, double seconds) {
  const Limits& limits = job.context.limits;
  const Form& objective = job.goal.objective;
  const double constant = program.constant;
  const double deadline = limits.elapsed() + seconds;
  condition(program, job.goal);
  // CBC can crash on a row that has no terms and does not hold.
  const auto is_void = [](const Row& row) {
    return row.terms.empty() && (row.sense == Sense::at_least ? row.side > 0 : row.side < 0);
  };
  if (std::ranges::any_of(program.rows, is_void)) return job.incumbent.tighten(Incumbent::none);
  std::vector<Strategy> tried;
  for (bool feasible = false; !feasible;) {
    const Verdict verdict = solver.solve(program, deadline - limits.elapsed(), limits);
    job.incumbent.count_nodes(1);
    if (verdict.infeasible) {
      // If a feasible strategy is known, the solver is wrong, and nothing is proved.
      if (!job.incumbent.best()) job.incumbent.tighten(Incumbent::none);
      return;
    }
    if (verdict.values) {
      Strategy strategy;
      for (std::size_t decision = 0; decision < job.goal.decision_count; ++decision)
        strategy.push_back((*verdict.values)[decision] > 0.5 ? 1 : 0);
      // One that was cut off shows that the solver is wrong, and would come back for ever.
      if (std::ranges::find(tried, strategy) != tried.end()) return;
      tried.push_back(strategy);
      feasible = offer_if_feasible(job, strategy);
      if (!feasible) program.rows.push_back(excluding(strategy));
    }
    if (verdict.bound) {
      const double bound = constant + *verdict.bound * scale_of(objective);
      job.incumbent.tighten(widened(objective, program.variables.size(), bound));
    }
    if (verdict.stop != Stop::none) throw LimitReached(verdict.stop);
  }
}

}  // namespace oddsmith::mip
