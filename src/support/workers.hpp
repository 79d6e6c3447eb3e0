#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace oddsmith {

/// The threads of one job. None is started before the first `for_each` that can use it.
class Workers {
 public:
  /// 0 means one for each processor, and so does any larger number.
  explicit Workers(std::size_t threads);
  ~Workers();

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Calls `task(index, worker)` for each index below `tasks`, starting them in order. Calls with
  /// the same `worker`, which is below `count()`, never overlap. An exception reaches the caller.
  void for_each(std::size_t tasks, const std::function<void(std::size_t, std::size_t)>& task);

 private:
  struct Arena;
  std::size_t count_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace oddsmith
