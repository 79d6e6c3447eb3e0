#pragma once

#include "diagram/sdd/engine.hpp"

namespace oddsmith::sdd {

/// Looks for a vtree under which the live nodes have fewer elements, and never ends on one with
/// more. If it is stopped by LimitReached, the vtree is the one that it was trying.
/// Requires: the store holds no garbage.
void search_vtree(Engine& engine, const Limits& limits);

}  // namespace oddsmith::sdd
