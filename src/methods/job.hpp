#pragma once

#include <string>
#include <string_view>

#include "compile/compiled.hpp"
#include "methods/context.hpp"
#include "methods/incumbent.hpp"
#include "model/goal.hpp"

namespace oddsmith {

/// One search in progress.
struct SearchJob {
  const Compiled& compiled;
  const Goal& goal;
  const SearchContext& context;
  Incumbent& incumbent;
  std::string method = {};  ///< The one at work; `auto` names those that it picks.
  std::string reason = {};  ///< Why `auto` picked it.
};

inline constexpr std::string_view fronts_name = "fronts";
inline constexpr std::string_view sources_name = "sources";
inline constexpr std::string_view general_name = "branch-and-bound";

}  // namespace oddsmith
