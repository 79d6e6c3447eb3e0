#pragma once

#include "model/model.hpp"

namespace oddsmith::logic {

/// Throws: Error, listing the atoms of one cycle, if some atom depends on itself through a
/// negation.
void reject_negative_cycles(const Model& model);

}  // namespace oddsmith::logic
