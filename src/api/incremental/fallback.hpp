#pragma once

#include "api/methods.hpp"

namespace oddsmith {

void add_incremental_methods(std::vector<Method>& table);

/// Runs `exact`, or the lazy method where the problem is too large for that.
[[nodiscard]] Result with_lazy_fallback(const Task& task,
                                        const std::function<Result(const Task&)>& exact);

}  // namespace oddsmith
