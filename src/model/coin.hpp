#pragma once

#include <cstdint>
#include <vector>

#include "model/model.hpp"
#include "model/odds.hpp"

namespace oddsmith {

/// An independent random Boolean whose odds depend on a few decisions. An option is an assignment
/// to those: bit i is the value of `decisions[i]`.
struct Coin {
  std::vector<std::uint32_t> decisions;
  std::vector<Odds> odds;  ///< By option.

  [[nodiscard]] std::size_t option(const Strategy& strategy) const {
    std::size_t bits = 0;
    for (std::size_t i = 0; i < decisions.size(); ++i) {
      if (strategy[decisions[i]] == 1) bits |= std::size_t{1} << i;
    }
    return bits;
  }

  /// Whether each decision raises the chance, and by no more when others are true as well.
  [[nodiscard]] bool has_diminishing_returns() const;
};

}  // namespace oddsmith
