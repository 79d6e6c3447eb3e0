#include "api/network/fallback.hpp"

namespace oddsmith {

void add_sampling_methods(std::vector<Method>& /*table*/) {}

Result with_sampling_fallback(const Task& task, const std::function<Result(const Task&)>& exact) {
  return exact(task);
}

}  // namespace oddsmith
