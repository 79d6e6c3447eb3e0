#pragma once

#include "minizinc/model.hpp"
#include "oddsmith/mdd/build.hpp"

/// MiniZinc's diagrams and automata, read from the arguments of a constraint.
namespace oddsmith::minizinc {

/// An automaton whose arcs have costs.
struct Machine {
  struct Move {
    int from;
    int value;
    int to;
    int cost = 0;
  };

  std::vector<Move> moves;
  int start = 1;
  std::vector<int> accepting;
};

enum class Costs : std::uint8_t { none, given };

/// Reads `level, from, label, to`, and then the costs. Labels are cut down to the range of `x`,
/// but never to nothing.
[[nodiscard]] Machine read_mdd(Call& call, const Gecode::IntVarArgs& x, Costs costs);

/// Reads `Q, S, d, q0, F`, and then the costs.
[[nodiscard]] Machine read_dfa(Call& call, Costs costs);
[[nodiscard]] Machine read_nfa(Call& call);

[[nodiscard]] gecode::Diagram diagram_of(FlatModel& model, int arity, const Machine& machine);

}  // namespace oddsmith::minizinc
