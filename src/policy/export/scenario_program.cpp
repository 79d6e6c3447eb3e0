#include "policy/methods.hpp"

#include <fmt/core.h>

#include <cmath>

#include "policy/export/lineariser.hpp"
#include "policy/model/scenarios.hpp"

namespace oddsmith::policy {
namespace {

/// Such as "x2 after s1 = 5".
std::string label(const Problem& problem, const Scope& seen, const Variable& decision,
                  std::size_t history) {
  std::string text = decision.name;
  std::size_t span = decision.histories;
  for (std::size_t i = 0; span > 1; ++i) {
    const Variable& random = problem.variables[seen.randoms[i]];
    span /= random.values.size();
    text += fmt::format("{} {} = {}", i == 0 ? " after" : ",", random.name,
                        random.values[history / span % random.values.size()]);
  }
  return text;
}

class Writer {
 public:
  Writer(const Problem& problem, const Limits& limits)
      : problem_(problem), store_(problem.expressions), limits_(limits) {}

  mip::Program write(const Goal& goal) && {
    add_slots();
    for (const Expr condition : goal.hard) {
      each_case(problem_, store_, condition, limits_, *this,
                [](Lineariser& writer, Expr rest, double) { writer.require(rest); });
    }
    for (const Row& row : goal.rows) add_chance(row);
    Form objective;
    for (const Weighted& term : problem_.objective) {
      each_case(problem_, store_, term.expr, limits_, *this,
                [&](Lineariser& writer, Expr rest, double mass) {
                  objective.add(writer.form(rest), problem_.sign * term.weight * mass);
                });
    }
    program_.objective = std::move(objective.terms);
    program_.constant = objective.offset;
    program_.maximize = problem_.has_objective && problem_.sign > 0;
    return std::move(program_);
  }

  Lineariser fresh() { return {program_, store_}; }
  [[nodiscard]] const Form& slot(std::size_t index) const { return slots_[index]; }

 private:
  void add_slots() {
    Scope all;
    for (VariableId id = 0; id < problem_.variables.size(); ++id) {
      const Variable& variable = problem_.variables[id];
      if (variable.probabilities.size() > 1) all.randoms.push_back(id);
      for (std::size_t history = 0; variable.is_decision && history < variable.histories;
           ++history) {
        limits_.check();
        slots_.push_back(
            fresh().decision(variable.values, label(problem_, all, variable, history)));
      }
    }
  }

  // Whole weights, where there are any, keep a solver's own tolerance from blurring the threshold.
  void add_chance(const Row& row) {
    const bool is_whole = row.denominator > 0 && row.denominator <= 1e6;
    Form excess{{}, is_whole ? -std::ceil(row.floor * row.denominator) : -row.floor};
    each_case(problem_, store_, row.condition, limits_, *this,
              [&](Lineariser& writer, Expr rest, double mass) {
                excess.add(writer.form(rest), is_whole ? std::round(mass * row.denominator) : mass);
              });
    fresh().add_row(excess, mip::Sense::at_least);
  }

  const Problem& problem_;
  Expressions store_;
  const Limits& limits_;
  mip::Program program_;
  std::vector<Form> slots_;
};

}  // namespace

mip::Program scenario_program(const Problem& problem, const Goal& goal, const Limits& limits) {
  return Writer(problem, limits).write(goal);
}

}  // namespace oddsmith::policy
