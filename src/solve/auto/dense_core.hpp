#pragma once

#include "model/network/selection.hpp"

namespace oddsmith {

/// Whether some vertices each have over `degree` neighbours among them, so that the network's
/// normal form is wider than that. It may miss them, but is far quicker than finding that form.
[[nodiscard]] bool has_dense_core(const Selection& selection, std::size_t degree,
                                  const Limits& limits);

}  // namespace oddsmith
