#pragma once

#include <string_view>

#include "api/methods.hpp"

namespace oddsmith {

inline constexpr std::string_view incremental_name = "incremental";
inline constexpr std::string_view lazy_name = "lazy-incremental";

/// Runs one of the two methods that compile during the search, and checks its strategy afresh.
/// Throws: Unfit; an Error if a limit leaves nothing to report.
[[nodiscard]] Result search_growing(const Task& task, std::string_view method);

}  // namespace oddsmith
