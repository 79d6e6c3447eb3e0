#include "read/logic/ground/output.hpp"

#include <string>
#include <vector>

#include "read/logic/program/analysis.hpp"
#include "support/error.hpp"

namespace oddsmith::logic {
namespace {

/// The literals along a shortest path of rules from `start` to `goal`, beginning with `start`.
std::vector<Literal> path(const Formula& formula, Literal start, NodeId goal) {
  std::vector<Literal> reached_by(formula.size(), always);
  std::vector<NodeId> parent(formula.size(), 0);
  std::vector<NodeId> queue = {start.node()};
  reached_by[start.node()] = start;
  for (std::size_t i = 0; reached_by[goal] == always; ++i) {
    for (const auto body : formula.rules(queue[i])) {
      for (const Literal literal : body) {
        if (reached_by[literal.node()] != always) continue;
        reached_by[literal.node()] = literal;
        parent[literal.node()] = queue[i];
        queue.push_back(literal.node());
      }
    }
  }
  std::vector<Literal> backwards;
  for (NodeId node = goal; node != 0; node = parent[node]) backwards.push_back(reached_by[node]);
  return {backwards.rbegin(), backwards.rend()};
}

[[noreturn]] void report(const Model& model, NodeId head, Literal negation) {
  constexpr std::size_t most_shown = 40;
  const std::vector<Literal> cycle = path(model.formula, negation, head);
  std::string previous = model.name_of(head);
  std::string text = previous;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    if (i == most_shown) {
      text += " -> ... -> " + model.name_of(head);
      break;
    }
    std::string name = model.name_of(cycle[i].node());
    // A negated call has a node of its own, named as its only answer is.
    if (cycle[i].negated() || name != previous) {
      text += (cycle[i].negated() ? " -> \\+" : " -> ") + name;
    }
    previous = std::move(name);
  }
  throw input_error("NegativeCycle",
                    "an atom depends on its own negation: " + text +
                        "; change one of these rules to break the cycle",
                    model.place_of(head));
}

}  // namespace

void reject_negative_cycles(const Model& model) {
  const Formula& formula = model.formula;
  Digraph graph;
  for (NodeId node = 0; node < formula.size(); ++node) {
    for (const auto body : formula.rules(node)) {
      for (const Literal literal : body) graph.targets.push_back(literal.node());
    }
    graph.end_vertex();
  }
  const std::vector<std::uint32_t> component = strong_components(graph);
  for (NodeId node = 0; node < formula.size(); ++node) {
    for (const auto body : formula.rules(node)) {
      for (const Literal literal : body) {
        if (literal.negated() && component[literal.node()] == component[node]) {
          report(model, node, literal);
        }
      }
    }
  }
}

}  // namespace oddsmith::logic
