#include "methods/reference/incremental/settle.hpp"

namespace oddsmith::incremental {

Formula settle_decisions(const Formula& from, const Strategy& strategy) {
  Formula to;
  for (NodeId node = 1; node < from.size(); node = to.size()) {
    if (from.kind(node) != Formula::Kind::outcome) {
      to.add_atom(from.origin(node), from.recursive(node));
      if (from.kind(node) == Formula::Kind::decision && strategy[from.decision_of(node)] == 1)
        to.add_rule(node, {});
      for (const auto body : from.rules(node)) to.add_rule(node, body);
      continue;
    }
    to.copy_variable(from, from.variables()[from.variable_of(node)]);
  }
  return to;
}

}  // namespace oddsmith::incremental
