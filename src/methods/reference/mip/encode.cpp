#include "methods/reference/mip/equations.hpp"

#include <algorithm>

namespace oddsmith::mip {
namespace {

/// Adds the row `affine` (sense) `side`.
void add_row(Program& program, const Affine& affine, Sense sense, double side) {
  program.rows.push_back({affine.terms, sense, side - affine.constant});
}

/// variable − low = decision × (high − low), by McCormick's inequalities. They are exact since the
/// decision is 0 or 1.
void add_choice(Program& program, const Affine& variable, const Equations::Definition& definition,
                Interval rise) {
  const Affine decision{0, {{definition.decision, 1}}};
  const auto add = [&](const Affine& child, double slope, Sense sense, double side) {
    Affine row = variable;
    row.add(child, -1);
    row.add(decision, -slope);
    add_row(program, row, sense, side);
  };
  add(definition.low, rise.most, Sense::at_most, 0);
  add(definition.low, rise.least, Sense::at_least, 0);
  add(definition.high, rise.least, Sense::at_most, -rise.least);
  add(definition.high, rise.most, Sense::at_least, -rise.most);
}

}  // namespace

Program encode(const Equations& equations, const Goal& goal, bool monotone,
               std::span<const std::string> names, const Limits& limits) {
  Ticker ticker(limits);
  Program program;
  program.maximize = true;
  for (const std::string& name : names) program.add({0, 1, true, name});
  for (const Equations::Definition& definition : equations.definitions()) {
    ticker.tick();
    Affine variable{0, {{program.add({0, 1}), 1}}};
    if (definition.decision == Obdd::no_decision) {
      variable.add(definition.low, -1);
      add_row(program, variable, Sense::equal, 0);
      continue;
    }
    Affine difference = definition.high;
    difference.add(definition.low, -1);
    Interval rise = equations.range(difference);
    if (monotone) rise = {std::max(rise.least, 0.0), std::max(rise.most, 0.0)};
    add_choice(program, variable, definition, rise);
  }
  for (const oddsmith::Row& row : goal.rows)
    add_row(program, equations.total(row.form), Sense::at_least, row.floor);
  Affine objective = equations.total(goal.objective);
  program.objective = std::move(objective.terms);
  program.constant = objective.constant;
  return program;
}

}  // namespace oddsmith::mip
