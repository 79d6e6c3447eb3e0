#pragma once

#include <span>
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

struct Method {
  std::string_view name;
  std::string_view summary;
  /// Throws: Unfit if the method cannot take the problem; LimitReached.
  void (*run)(SearchJob& job);
};

[[nodiscard]] std::span<const Method> methods();

/// Throws: a usage Error that lists the methods.
[[nodiscard]] const Method& find_method(std::string_view name);

/// Passes every feasible strategy to `collector`, and finds the best on the way.
void enumerate(SearchJob& job, const std::function<void(const Strategy&)>& collector);

}  // namespace oddsmith
