#pragma once

#include <cstdint>
#include <vector>

#include "api/job.hpp"
#include "model/model.hpp"
#include "oddsmith/result.hpp"

namespace oddsmith {

struct Itemsets {
  std::vector<std::vector<std::uint32_t>> transactions;  ///< Of decisions, by number.
  std::size_t min_support = 1;
};

/// Lists, in `Result::solutions`, every feasible strategy whose true decisions all occur in at
/// least `min_support` transactions. The method is one of the SCMD propagators, on the OBDD unless
/// the settings ask for a circuit, or `auto`, which is the full sweep on the best circuit.
/// Throws: a usage Error for any other method; Unfit if the constraints are not monotone.
[[nodiscard]] Result mine(const Model& model, const Itemsets& itemsets, const Job& job);

}  // namespace oddsmith
