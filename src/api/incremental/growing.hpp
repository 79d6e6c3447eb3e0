#pragma once

#include <memory>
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

class GrowingRun;

/// A short turn of the lazy method, which keeps the best strategy that it finds.
class LazyTurn {
 public:
  /// Throws: Unfit.
  explicit LazyTurn(const Task& task);
  ~LazyTurn();

  /// Returns whether the search came to its end within `seconds`.
  bool search(double seconds);
  /// Once the job is out of time: a moment more, if the turn has no strategy yet.
  void search_past_limit();

  /// Whether it has a strategy that is better than that of a stopped search, if that has one.
  [[nodiscard]] bool beats(const Result& other) const;

  /// Checks the strategy afresh. Without a proof, the cause of the stop is that of `other`, and
  /// the bound is the better of the two.
  [[nodiscard]] Result report(const Result& other) &&;

 private:
  std::unique_ptr<GrowingRun> run_;
};

}  // namespace oddsmith
