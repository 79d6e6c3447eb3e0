#pragma once

#include <optional>

#include "api/methods.hpp"
#include "methods/sampling/problem.hpp"
#include "oddsmith/network.hpp"

namespace oddsmith {

/// A logic program that is a network problem, on its way to being sampled.
class NetworkProgram {
 public:
  /// Throws: Unfit, naming the obstacle, unless the program is a network whose decisions only raise
  /// links, and either maximises probabilities under at most one budget, or minimises a cost under
  /// one lower bound on probabilities.
  explicit NetworkProgram(const Task& task);

  [[nodiscard]] Result sample(const std::string& reason) const;

 private:
  void read_sums();
  void read_links();
  void describe(const sampling::Plan& plan, const std::vector<double>& chances, const Worth& worth,
                Result& result) const;

  const Task& task_;
  Goal goal_;
  sampling::Problem problem_;
  const Form* value_ = nullptr;  // The one with the probabilities.
  double budget_;
  std::optional<double> at_least_;
};

}  // namespace oddsmith
