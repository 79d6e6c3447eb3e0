#pragma once

#include <gecode/search.hh>
#include <optional>

#include "support/limits.hpp"

namespace oddsmith::cp {

/// Stops a Gecode search at a job's limits. Set it as `Search::Options::stop`.
class LimitStop : public Gecode::Search::Stop {
 public:
  explicit LimitStop(const Limits& limits) : limits_(limits) {}

  bool stop(const Gecode::Search::Statistics& /*statistics*/,
            const Gecode::Search::Options& /*options*/) override {
    try {
      limits_.check();
    } catch (const LimitReached& limit) {
      reason_ = limit.reason();
    }
    return reason_.has_value();
  }

  /// Throws: LimitReached if the search was stopped, rather than exhausted.
  void throw_if_stopped() const {
    if (reason_) throw LimitReached(*reason_);
  }

 private:
  const Limits& limits_;
  std::optional<oddsmith::Stop> reason_;
};

}  // namespace oddsmith::cp
