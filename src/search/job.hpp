#pragma once

#include <string>
#include <string_view>

#include "compile/compiled.hpp"
#include "model/goal.hpp"
#include "search/context.hpp"
#include "search/standing.hpp"

namespace oddsmith {

/// One search in progress.
struct SearchJob {
  const Compiled& compiled;
  const Goal& goal;
  const SearchContext& context;
  Standing& standing;
  std::string method = {};  ///< The one at work; `auto` names those that it picks.
  std::string reason = {};  ///< Why `auto` picked it.
};

inline constexpr std::string_view fronts_name = "fronts";
inline constexpr std::string_view sources_name = "sources";
inline constexpr std::string_view general_name = "branch-and-bound";

}  // namespace oddsmith
