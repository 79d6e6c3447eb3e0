#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace oddsmith::mip {

struct Variable {
  double lower = 0;  ///< Both bounds are finite.
  double upper = 1;
  bool integer = false;
  std::string label = {};  ///< The user's name for it, if any. A file has it in a comment only.
};

struct Term {
  std::uint32_t variable;
  double coefficient;
};

enum class Sense : std::uint8_t { at_least, at_most, equal };

/// A variable may occur in several terms, and there may be none.
struct Row {
  std::vector<Term> terms;
  Sense sense = Sense::at_least;
  double side = 0;
};

/// A mixed integer linear program.
struct Program {
  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Term> objective;
  double constant = 0;  ///< Of the objective.
  bool maximize = false;

  std::uint32_t add(Variable variable) {
    variables.push_back(std::move(variable));
    return static_cast<std::uint32_t>(variables.size() - 1);
  }
};

}  // namespace oddsmith::mip
