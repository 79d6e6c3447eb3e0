#pragma once

#include <cstddef>
#include <span>

#include "diagram/bdd/node_store.hpp"
#include "diagram/bdd/settings.hpp"
#include "support/limits.hpp"

namespace oddsmith::bdd {

/// Throws a usage Error if a parameter is out of range.
void validate(const Reordering& reordering);

// Both collect garbage and then work in place: a node that survives keeps its index and function.

/// Ends on an order with no more nodes than at the start. It turns back at `node_limit`.
void improve_order(NodeStore& store, const Reordering& reordering, std::size_t node_limit,
                   const Limits& limits);

/// Throws NodeLimit, from the last order that fitted, if the way leads above `node_limit`.
void impose_order(NodeStore& store, std::span<const Variable> order, std::size_t node_limit,
                  const Limits& limits);

}  // namespace oddsmith::bdd
