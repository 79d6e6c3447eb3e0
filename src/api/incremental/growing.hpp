#pragma once

#include <optional>
#include <string_view>

#include "api/methods.hpp"

namespace oddsmith {

inline constexpr std::string_view incremental_name = "incremental";
inline constexpr std::string_view lazy_name = "lazy-incremental";
/// In `Result::stopped`, where a diagram passed its size limit.
inline constexpr std::string_view too_large = "diagram limit";

/// Runs one of the two methods that compile during the search, and checks its strategy afresh.
/// Throws: Unfit; an Error if a limit leaves nothing to report.
[[nodiscard]] Result search_growing(const Task& task, std::string_view method);

/// The lazy method's result, if its search ends within `seconds`. Throws: Unfit.
[[nodiscard]] std::optional<Result> prove_lazily(const Task& task, double seconds);

}  // namespace oddsmith
