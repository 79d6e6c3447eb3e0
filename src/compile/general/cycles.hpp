#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/limits.hpp"

namespace oddsmith {

/// The handle type of a `bdd::Manager` or an `sdd::Manager`.
template <class Manager>
using FunctionOf = decltype(std::declval<Manager&>().constant(true));

/// A rule among the atoms of one positive cycle, which are numbered from 0.
template <class Function>
struct CycleRule {
  std::uint32_t head;
  std::vector<std::uint32_t> needs;  ///< Atoms of the cycle.
  Function guard;                    ///< The rest of the body.
};

/// The least model of the rules, as one function for each atom. Only those of the wanted atoms are
/// sure to be complete.
template <class Manager>
[[nodiscard]] std::vector<FunctionOf<Manager>> least_model(
    const std::vector<bool>& wanted, std::vector<CycleRule<FunctionOf<Manager>>> rules,
    Manager& manager, const Limits& limits);

}  // namespace oddsmith
