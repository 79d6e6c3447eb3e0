// The scenario program, solved by Cbc.
#include <cmath>

#include "methods/lp/integer.hpp"
#include "policy/methods.hpp"

namespace oddsmith::policy {
namespace {

/// Past this, a solver's tolerance can amount to a whole unit of a row.
constexpr double largest_trusted = 1e6;
/// What its bound may be off by: a share of the terms that it adds up, and so much for each unit
/// by which a column could move.
constexpr double doubt_of_a_sum = 1e-9;
constexpr double doubt_of_a_unit = 1e-9;

/// Whether its rows say it without a bit for each value.
bool is_piecewise_linear(const Expressions& store, Expr expr) {
  return std::ranges::all_of(store.parts(expr), [&](Expr part) {
    const Node& node = store[part];
    const auto is_decided = [&](const Operand& operand) {
      return store[operand.expr].has_decision;
    };
    if (node.op == Op::product) return !std::ranges::all_of(node.operands, is_decided);
    if (node.op == Op::element) return !is_decided(node.operands[0]);
    return !node.has_decision || (node.op != Op::quotient && node.op != Op::remainder &&
                                  node.op != Op::distinct && node.op != Op::table);
  });
}

/// `scale` is what the objective is multiplied by, so that its lightest weight is not lost.
lp::IntegerProgram integer_program(mip::Program& program, double scale) {
  lp::IntegerProgram made;
  for (const mip::Variable& variable : program.variables) {
    made.lowers.push_back(variable.lower);
    made.uppers.push_back(variable.upper);
  }
  made.objective.resize(made.lowers.size());
  for (const auto [variable, weight] : program.objective)
    made.objective[variable] += scale * weight;
  for (auto& [terms, sense, side] : program.rows) {
    mip::merge(terms);
    lp::Row& row =
        made.rows.emplace_back(lp::Row{{}, {}, sense == mip::Sense::at_least ? 1e100 : side});
    made.floors.push_back(sense == mip::Sense::at_most ? -1e100 : side);
    for (const auto [variable, weight] : terms) {
      row.columns.push_back(static_cast<int>(variable));
      row.weights.push_back(weight);
    }
  }
  return made;
}

bool is_well_scaled(const lp::IntegerProgram& program) {
  const auto is_plain = [](double number) { return std::abs(number) <= largest_trusted; };
  const auto is_sound = [&](double weight) { return is_plain(weight) && is_plain(1 / weight); };
  return std::ranges::all_of(program.lowers, is_plain) &&
         std::ranges::all_of(program.uppers, is_plain) &&
         std::ranges::all_of(program.rows, [&](const lp::Row& row) {
           return std::ranges::all_of(row.weights, is_sound);
         });
}

}  // namespace

bool is_linear(const Problem& problem, const Goal& goal) {
  const auto fits = [&](Expr expr) { return is_piecewise_linear(problem.expressions, expr); };
  return std::ranges::all_of(goal.hard, fits) &&
         std::ranges::all_of(goal.rows, fits, &Row::condition) &&
         std::ranges::all_of(problem.objective, fits, &Weighted::expr);
}

bool solve_linear(const Search& search, int most_nodes) {
  const Problem& problem = search.problem;
  mip::Program program = scenario_program(problem, search.goal, search.limits);
  mip::merge(program.objective);
  double lightest = unlimited;
  double heaviest = 0;
  for (const mip::Term& term : program.objective) {
    lightest = std::min(lightest, std::abs(term.coefficient));
    heaviest = std::max(heaviest, std::abs(term.coefficient));
  }
  const double scale = heaviest > 0 ? std::min(1 / lightest, largest_trusted / heaviest) : 1;
  const lp::IntegerProgram made = integer_program(program, problem.sign * scale);
  lp::Claim claim;
  Stop stop = Stop::none;
  const auto must_stop = [&] {
    return stop != Stop::none || (stop = attempt([&] { search.limits.check(); })) != Stop::none;
  };
  module_function<decltype(oddsmith_solve_integer)>("lp", "oddsmith_solve_integer")(
      made, most_nodes, must_stop, claim);
  search.incumbent.count_nodes(claim.nodes);

  double doubt = 0;
  for (std::size_t column = 0; column < made.lowers.size(); ++column) {
    const double value = claim.values.empty() ? std::max(-made.lowers[column], made.uppers[column])
                                              : claim.values[column];
    doubt += doubt_of_a_sum * std::abs(made.objective[column] * value) +
             doubt_of_a_unit * (made.uppers[column] - made.lowers[column]);
  }
  if (!claim.values.empty()) {
    std::vector<Value> slots;
    for (std::size_t column = 0; column < program.variables.size(); ++column) {
      if (!program.variables[column].label.empty())
        slots.push_back(std::llround(claim.values[column]));
    }
    const Policy policy = policy_of(problem, slots);
    const Assessment found = assess(problem, policy, search.limits);
    const bool is_feasible = found.is_legal && found.keeps_thresholds;
    if (is_feasible) search.incumbent.offer(policy, found.objective);
    claim.is_final &= is_feasible;
  }
  if (stop != Stop::none) throw LimitReached(stop);
  if (search.is_satisfied()) return true;
  if (!is_well_scaled(made)) return false;
  if (claim.is_final && claim.values.empty()) return !search.incumbent.best();
  const double bound = (claim.bound + doubt) / scale + problem.sign * program.constant;
  if (bound < search.incumbent.value()) return false;
  search.incumbent.tighten(bound);
  if (bound < search.target()) return true;
  search.account.is_blurred = claim.is_final;
  return false;
}

}  // namespace oddsmith::policy
