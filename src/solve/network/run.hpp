#pragma once

#include "solve/job.hpp"
#include "solve/network/picture.hpp"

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
  double threshold;
  std::uint64_t min_support;
  network::Graph graph;
  Posed posed;
  InputColumns columns;
};

/// Solves it, and puts the answer in the user's terms. With `found`, which names the true decisions
/// by their numbers, the search has been done elsewhere.
[[nodiscard]] NetworkResult solve_network(const NetworkCase& given, const Job& job,
                                          Picture* picture, const Result* found = nullptr);

}  // namespace oddsmith
