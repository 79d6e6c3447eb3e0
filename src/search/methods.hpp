#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "search/job.hpp"

namespace oddsmith {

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
