#pragma once

#include <functional>
#include <vector>

#include "methods/lp/program.hpp"

namespace oddsmith::lp {

/// A linear program to maximise, all of whose columns are whole numbers.
struct IntegerProgram {
  std::vector<double> objective;
  std::vector<double> lowers;
  std::vector<double> uppers;
  std::vector<Row> rows;
  std::vector<double> floors;  ///< By row.
};

/// It holds within the solver's tolerances at best.
struct Claim {
  bool is_final = false;       ///< Whether the search was over.
  std::vector<double> values;  ///< The best solution, if there is one.
  double bound = 0;
  int nodes = 0;
};

}  // namespace oddsmith::lp

/// Plain branch and bound by Cbc, up to so many nodes or until `must_stop` says so.
ODDSMITH_MODULE_ENTRY void oddsmith_solve_integer(const oddsmith::lp::IntegerProgram& program,
                                                  int most_nodes,
                                                  const std::function<bool()>& must_stop,
                                                  oddsmith::lp::Claim& claim);
