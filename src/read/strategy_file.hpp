#pragma once

#include <vector>

#include "model/model.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith {

/// The atoms that a strategy file makes true, each with its place. The file is a result in JSON, a
/// JSON list of atoms, or one atom a line with optional full stops and `%` comments.
/// Throws: Error for damaged JSON, or JSON that holds no strategy.
[[nodiscard]] std::vector<NamedEvent> read_strategy(const Source& source);

}  // namespace oddsmith
