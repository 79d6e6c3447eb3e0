#pragma once

#include "read/problem/pose.hpp"
#include "solve/job.hpp"

namespace oddsmith {

/// A network problem as it was read.
struct NetworkCase {
  /// Passes the reader's notes on. Throws: Error.
  NetworkCase(NetworkTask its_task, const NetworkProblem& asked, const Job& job);

  NetworkTask task;
  double budget;
  std::optional<double> at_least;
  bool curve;
  bool queries;
  bool importance;
  double threshold;
  std::uint64_t min_support;
  network::Graph graph;
  Posed posed;
  InputColumns columns;
  /// What the flags of the same names said, for a report's assumptions.
  struct Stated {
    std::string probability;
    std::string reinforced;
    std::string node_probability;
    std::string node_reinforced;
    std::string weight;
    double adoption = 1;
    std::size_t forced = 0;  ///< How many choices are, as is the next.
    std::size_t forbidden = 0;
  } stated;
};

}  // namespace oddsmith
