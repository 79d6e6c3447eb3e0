#include "compile/general/event_diagram.hpp"

#include <fmt/core.h>

#include "support/dot.hpp"

namespace oddsmith {
namespace {

std::string node_attributes(const EventDiagram& diagram, const Model& model,
                            bdd::Variable variable) {
  const Coin& coin = diagram.coins[variable];
  if (!coin.decisions.empty()) {
    return "shape=box, label=" + dot_label(model.decision_names[coin.decisions[0]]);
  }
  return "label=" + dot_label(fmt::format("{}\n{:.6g}", model.name_of(diagram.leaves[variable]),
                                          coin.odds[0].on));
}

}  // namespace

std::string diagram_dot(const EventDiagram& diagram, const Model& model, const Limits& limits) {
  const bdd::Manager& manager = *diagram.manager;
  const bool has_evidence = !diagram.roots.back().is_true();
  std::string text = "digraph oddsmith {\n";
  std::vector<bdd::Edge> pending;
  for (std::size_t i = 0; i < diagram.roots.size() - (has_evidence ? 0 : 1); ++i) {
    const std::string name = i == model.queries.size() ? "evidence"
                             : has_evidence            ? model.queries[i].name + " and evidence"
                                                       : model.queries[i].name;
    pending.push_back(diagram.roots[i].edge());
    text += fmt::format("  r{0} [shape=plaintext, label={1}];\n  r{0} -> n{2};\n", i,
                        dot_label(name), pending.back().bits);
  }
  std::vector<bool> drawn(2 * std::size_t{manager.index_bound()});
  Ticker ticker(limits);
  while (!pending.empty()) {
    ticker.tick();
    const bdd::Edge edge = pending.back();
    pending.pop_back();
    if (drawn[edge.bits]) continue;
    drawn[edge.bits] = true;
    if (edge.is_constant()) {
      text += fmt::format("  n{} [shape=doublecircle, label=\"{}\"];\n", edge.bits,
                          edge == bdd::true_edge ? 1 : 0);
      continue;
    }
    text += fmt::format("  n{0} [{1}];\n  n{0} -> n{2} [style=dashed];\n  n{0} -> n{3};\n",
                        edge.bits, node_attributes(diagram, model, manager.top_variable(edge)),
                        manager.low(edge).bits, manager.high(edge).bits);
    pending.insert(pending.end(), {manager.low(edge), manager.high(edge)});
  }
  return text + "}\n";
}

}  // namespace oddsmith
