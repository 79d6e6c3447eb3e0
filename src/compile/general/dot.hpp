#pragma once

#include <string>

#include "compile/general/event_diagram.hpp"

namespace oddsmith {

/// A diagram of the model's queries in Graphviz's language, drawn without complement edges:
/// decisions are boxes, coins are ellipses, and a dashed arrow is the way for false.
[[nodiscard]] std::string diagram_dot(const EventDiagram& diagram, const Model& model,
                                      const Limits& limits);

}  // namespace oddsmith
