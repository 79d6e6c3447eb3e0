#include <fmt/core.h>

#include "mdd/files/files.hpp"
#include "support/dot.hpp"

namespace oddsmith::mdd {

std::string to_dot(const Relation& relation, const Context& context) {
  const std::vector<Column> columns = columns_of(relation);
  Ticker ticker(Internal::limits(context));
  std::string text = "digraph mdd {\n";
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const Layer& layer = layer_of(relation.mdd, at);
    const Column& column = columns[at];
    const std::string name =
        dot_label(column.name.empty() ? fmt::format("x{}", at + 1) : column.name);
    for (Node node = 0; node < layer.nodes(); ++node) {
      text += fmt::format("  n{}_{} [label={}];\n", at, node, name);
      for (const Arc arc : layer.out(node)) {
        ticker.tick();
        text += fmt::format("  n{}_{} -> n{}_{} [label={}];\n", at, node, at + 1, arc.target,
                            dot_label(column.text(arc.value)));
      }
    }
  }
  if (!relation.mdd.empty()) {
    text += fmt::format("  n{}_0 [label=\"true\", shape=box];\n", columns.size());
  }
  return text + "}\n";
}

}  // namespace oddsmith::mdd
