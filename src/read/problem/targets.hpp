#pragma once

#include <optional>

#include "model/goal.hpp"
#include "read/network/lists.hpp"
#include "read/problem/task.hpp"

namespace oddsmith {

/// What is to be reached, and from where, in terms of the graph's nodes.
struct Targets {
  /// A lower bound on a weighted sum of the chances of some targets.
  struct Required {
    std::string name;
    std::vector<Weighted> targets;
    double level = 0;
  };

  std::vector<network::Node> nodes;
  std::vector<Network::Group> groups;
  /// By target or, if they are joint, for all at once. The targets after these only serve a
  /// requirement.
  std::vector<double> weights;
  bool are_joint = false;
  /// For pairs: by target, whether its pair was given from the target to the source.
  std::vector<bool> turned;
  std::optional<double> weight_at_sources;
  std::vector<Required> required;
};

/// Pairs may be turned if all links are `two_way`. Throws: Error.
[[nodiscard]] Targets read_targets(NetworkTask task, const NetworkProblem& problem, bool two_way,
                                   network::ListReader& lists, const Limits& limits);

}  // namespace oddsmith
