#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith {

/// Lists, in `Result::solutions`, every strategy that keeps the program's constraints and is a
/// frequent itemset: at least `min_support` transactions hold all its true decisions. An item is a
/// decision's atom. The program must not negate decisions.
/// Throws: Error, also for an item that is no decision.
[[nodiscard]] Result frequent_strategies(const Source& program,
                                         const std::vector<std::vector<std::string>>& transactions,
                                         std::size_t min_support, const Options& options = {});

}  // namespace oddsmith
