#pragma once

#include <cstdint>
#include <string>

namespace oddsmith {

enum class Family : std::uint8_t { messages, tell_your_friends, friends_and_smokers };

/// One of the random problems of Latour, "Incremental algorithms for solving stochastic constraint
/// optimisation problems with probabilistic logic programming".
struct FamilyRecipe {
  Family family = Family::messages;
  std::uint32_t size = 20;  ///< Decisions.
  double threshold = 0.4;
  std::uint32_t constraints = 1;
  /// "maxProb" and "maxSet" have upper bounds; "minProb" and "minSet" have lower bounds.
  std::string setting = "maxProb";
  std::uint64_t seed = 0;  ///< With the family and the size, it alone decides the network.
};

/// The problem as a logic program. Throws: a usage Error.
[[nodiscard]] std::string generate_program(const FamilyRecipe& recipe);

}  // namespace oddsmith
