#pragma once

#include <ClpEventHandler.hpp>
#include <functional>

namespace oddsmith::lp {

/// Ends a run of the simplex method when it is told to.
class Poller final : public ClpEventHandler {
 public:
  explicit Poller(const std::function<bool()>& must_stop) : must_stop_(&must_stop) {}

  int event(Event which) override { return which == endOfIteration && (*must_stop_)() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Poller(*this); }

 private:
  const std::function<bool()>* must_stop_;
};

}  // namespace oddsmith::lp
