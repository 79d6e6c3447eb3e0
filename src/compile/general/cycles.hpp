#pragma once

#include <cstdint>
#include <vector>

#include "diagram/bdd/manager.hpp"

namespace oddsmith {

/// A rule among the atoms of one positive cycle, which are numbered from 0.
struct CycleRule {
  std::uint32_t head;
  std::vector<std::uint32_t> needs;  ///< Atoms of the cycle.
  bdd::Bdd guard;                    ///< The rest of the body.
};

/// The least model of the rules, as one function for each atom.
[[nodiscard]] std::vector<bdd::Bdd> least_model(std::size_t atoms,
                                                const std::vector<CycleRule>& rules,
                                                bdd::Manager& manager, const Limits& limits);

}  // namespace oddsmith
