#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"

namespace oddsmith {

/// A labelled clause with probabilities that are to be learned, which all its instances share.
struct TunableClause {
  struct Head {
    std::string label;  ///< As it was written.
    std::string atom;
    bool is_tunable = false;
    std::optional<double> probability;  ///< Unset for one that is to start at random.
  };
  std::vector<Head> heads;
  std::string body;  ///< Empty for a fact.
  Location where;
  std::vector<std::uint32_t> variables;  ///< Of the formula: its instances.
  /// Where a key picks it: the clause for all keys as it starts, and a goal that leaves out its
  /// own.
  std::string unlearned = {};
  std::string exception = {};
};

/// What was seen in one case: the positions of some queries, and whether each held.
struct Example {
  std::vector<std::pair<std::uint32_t, bool>> seen;
  Location where;
};

}  // namespace oddsmith
