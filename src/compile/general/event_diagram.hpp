#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compile/general/problem.hpp"
#include "diagram/bdd/manager.hpp"

namespace oddsmith {

/// The events of a problem as one shared binary decision diagram.
struct EventDiagram {
  std::unique_ptr<bdd::Manager> manager;
  std::vector<Coin> coins;     ///< By variable.
  std::vector<NodeId> leaves;  ///< By variable: the decision or random variable that it encodes.
  /// Each event together with the evidence, and last the evidence alone.
  std::vector<bdd::Bdd> roots;
};

/// Builds the diagram, racing the candidate orders under a rising node limit.
/// Returns nothing if it needs more than `node_limit` nodes; `obstacle` is then the atom at fault.
[[nodiscard]] std::optional<EventDiagram> build_diagram(const GeneralProblem& problem,
                                                        std::size_t node_limit,
                                                        const CompileSettings& settings,
                                                        const Limits& limits, NodeId& obstacle);

/// The diagram's circuit: one gate for each node in each polarity that a root reaches.
[[nodiscard]] Compiled lower(const EventDiagram& diagram, const Limits& limits);

/// A diagram of the model's queries in Graphviz's language, drawn without complement edges:
/// decisions are boxes, coins are ellipses, and a dashed arrow is the way for false.
[[nodiscard]] std::string diagram_dot(const EventDiagram& diagram, const Model& model,
                                      const Limits& limits);

}  // namespace oddsmith
