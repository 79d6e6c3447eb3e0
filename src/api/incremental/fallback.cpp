#include "api/incremental/fallback.hpp"

namespace oddsmith {

void add_incremental_methods(std::vector<Method>& /*table*/) {}

Result with_lazy_fallback(const Task& task, const std::function<Result(const Task&)>& exact) {
  return exact(task);
}

}  // namespace oddsmith
